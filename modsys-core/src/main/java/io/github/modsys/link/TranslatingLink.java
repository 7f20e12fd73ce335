package io.github.modsys.link;

import io.github.modsys.Link;
import io.github.modsys.PortException;
import java.nio.ByteBuffer;

/** A link to a converter on the network, which wraps the line's bytes in a protocol of its own. */
abstract class TranslatingLink extends ForwardingLink {
  /** Ends a read after its deadline, if the stream keeps sending bytes that are not data. */
  private static final int LOOKS_AFTER_DEADLINE = 64;

  private final byte[] piece = new byte[1024];

  /** The bytes from the line that the bus has not read yet. What does not fit is lost. */
  private final ByteBuffer heard = ByteBuffer.allocate(8192);

  TranslatingLink(Link stream) {
    super(stream);
  }

  /** Takes the next byte of the stream, and passes the line's own bytes to {@link #deliver}. */
  abstract void translate(byte next);

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    int lateLooks = 0;
    while (heard.position() == 0 && lateLooks < LOOKS_AFTER_DEADLINE && receive(deadline)) {
      lateLooks += heard.position() == 0 && nanoTime() - deadline >= 0 ? 1 : 0;
    }
    int count = Math.min(into.length, heard.position());
    heard.flip().get(into, 0, count).compact();
    return count;
  }

  @Override
  public void close() {
    forgetHeard();
    inner.close();
  }

  /** Translates one piece of the stream, and returns false if the deadline came without any. */
  final boolean receive(long deadline) throws InterruptedException {
    int count = inner.read(piece, deadline);
    for (int i = 0; i < count; i++) {
      translate(piece[i]);
    }
    return count > 0;
  }

  final void deliver(byte data) {
    if (heard.hasRemaining()) {
      heard.put(data);
    }
  }

  final void forgetHeard() {
    heard.clear();
  }

  final PortException failure(String what) {
    return new PortException(name() + " " + what);
  }
}
