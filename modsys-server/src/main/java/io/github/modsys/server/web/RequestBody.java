package io.github.modsys.server.web;

import io.github.modsys.server.plant.CommandQueue;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.thread.Scheduler;

/** Collects a request's body without holding a thread, within limits of size and time. */
final class RequestBody implements Runnable {
  private static final long SECONDS = 5;

  private final Request request;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final CompletableFuture<byte[]> whole = new CompletableFuture<>();

  private RequestBody(Request request) {
    this.request = request;
  }

  /** Completes with the body, or exceptionally with a {@link HttpRefusal}. */
  static CompletableFuture<byte[]> of(Request request) {
    if (request.getLength() > CommandQueue.MAX_BYTES) {
      return CompletableFuture.failedFuture(new HttpRefusal(413, CommandQueue.TOO_LARGE));
    }
    RequestBody body = new RequestBody(request);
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
    byte[] part = new byte[chunk.remaining()];
    chunk.getByteBuffer().get(part);
    boolean last = chunk.isLast();
    chunk.release();
    if (bytes.size() + part.length > CommandQueue.MAX_BYTES) {
      refuse(413, CommandQueue.TOO_LARGE);
      return;
    }
    bytes.writeBytes(part);
    if (last) {
      whole.complete(bytes.toByteArray());
    }
  }

  private void refuse(int status, String why) {
    whole.completeExceptionally(new HttpRefusal(status, why));
  }
}
