package io.github.modsys.server;

import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.thread.Scheduler;

/** Collects a request's body without holding a thread, within limits of size and time. */
final class Body implements Runnable {
  private static final long SECONDS = 5;

  private final Request request;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final CompletableFuture<byte[]> whole = new CompletableFuture<>();

  private Body(Request request) {
    this.request = request;
  }

  /** Completes with the body, or exceptionally with a {@link Refusal}. */
  static CompletableFuture<byte[]> of(Request request) {
    if (request.getLength() > Commands.LARGEST) {
      return CompletableFuture.failedFuture(new Refusal(413, Commands.TOO_LARGE));
    }
    Body body = new Body(request);
    Scheduler.Task timer =
        request
            .getComponents()
            .getScheduler()
            .schedule(
                () -> body.refuse(408, "the body did not arrive within " + SECONDS + " s"),
                SECONDS,
                TimeUnit.SECONDS);
    body.run();
    return body.whole.whenComplete((bytes, failure) -> timer.cancel());
  }

  @Override
  public void run() {
    while (!whole.isDone()) {
      Content.Chunk chunk = request.read();
      if (chunk == null) {
        request.demand(this);
        return;
      }
      take(chunk);
    }
  }

  private void take(Content.Chunk chunk) {
    if (Content.Chunk.isFailure(chunk)) {
      refuse(400, "the body was cut short");
      return;
    }
    byte[] piece = new byte[chunk.remaining()];
    chunk.getByteBuffer().get(piece);
    boolean last = chunk.isLast();
    chunk.release();
    if (bytes.size() + piece.length > Commands.LARGEST) {
      refuse(413, Commands.TOO_LARGE);
      return;
    }
    bytes.writeBytes(piece);
    if (last) {
      whole.complete(bytes.toByteArray());
    }
  }

  private void refuse(int status, String why) {
    whole.completeExceptionally(new Refusal(status, why));
  }
}
