package io.github.modsys.server.web;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IteratingNestedCallback;

/**
 * Writes an answer whose chunks are made only when the client is ready for them. However long the
 * answer and however slow the client, this keeps one batch in memory and uses no thread.
 */
final class ChunkWriter extends IteratingNestedCallback {
  private static final int BATCH_BYTES = 16 * 1024;

  private final Response response;
  private final Iterator<byte[]> chunks;
  private boolean ended;

  ChunkWriter(Response response, Iterator<byte[]> chunks, Callback done) {
    super(done);
    this.response = response;
    this.chunks = chunks;
  }

  @Override
  protected Action process() {
    if (ended) {
      return Action.SUCCEEDED;
    }
    ByteArrayOutputStream batch = new ByteArrayOutputStream();
    while (batch.size() < BATCH_BYTES && chunks.hasNext()) {
      batch.writeBytes(chunks.next());
    }
    ended = !chunks.hasNext();
    response.write(ended, ByteBuffer.wrap(batch.toByteArray()), this);
    return Action.SCHEDULED;
  }

  /** Making chunks takes time, so it must not run on the thread that watches all sockets. */
  @Override
  public InvocationType getInvocationType() {
    return InvocationType.BLOCKING;
  }
}
