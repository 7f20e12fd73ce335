package io.github.modsys.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.PortName;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A TCP connection to a serial server or a gateway. The channel never blocks, so a stalled peer
 * cannot hold a write and an interrupt does not close it.
 */
public final class TcpLink implements Link {
  private static final System.Logger LOG = System.getLogger(TcpLink.class.getName());
  private static final long CONNECT_SECONDS = 3;
  private static final long CONNECT_SLICE_MILLIS = 100;
  private static final long POLL_NANOS = 100_000;
  private static final int MOST_WAITS_BETWEEN_POLLS = 1_000;

  /** A server that cannot serve a connection says why within its first bytes. */
  private static final int LONGEST_GREETING = 512;

  /** Words at the end of what was heard. No device's frame looks like this. */
  private static final Pattern SENTENCE = Pattern.compile("([A-Z][a-z]+ [ -~]{10,})[\\r\\n]*$");

  private final ByteBuffer greeting = ByteBuffer.allocate(LONGEST_GREETING);
  private final String name;
  private final InetSocketAddress unresolved;
  private final BooleanSupplier closing;
  private @Nullable SocketChannel channel;
  private @Nullable Selector selector;
  private boolean everHeard;
  private int waitsBetweenPolls;
  private int waitsUntilPoll;

  /** Creates the link without connecting. A slow connection is given up once the bus is closing. */
  public TcpLink(String name, BooleanSupplier closing) {
    this.name = name;
    this.unresolved = PortName.parse(name).address().orElseThrow();
    this.closing = closing;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void open() {
    greeting.clear();
    InetSocketAddress address =
        new InetSocketAddress(unresolved.getHostString(), unresolved.getPort());
    if (address.isUnresolved()) {
      throw new PortException(name + " names an unknown host. Check its spelling and the DNS.");
    }
    boolean closingAtFirst = closing.getAsBoolean(); // Then these are last words, and may connect.
    try {
      selector = Selector.open();
      channel = SocketChannel.open();
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      SelectionKey key = channel.register(selector, SelectionKey.OP_CONNECT);
      long deadline = nanoTime() + TimeUnit.SECONDS.toNanos(CONNECT_SECONDS);
      for (boolean done = channel.connect(address); !done; done = channel.finishConnect()) {
        if (Thread.currentThread().isInterrupted() || closing.getAsBoolean() != closingAtFirst) {
          throw new IOException("given up");
        }
        if (deadline - nanoTime() < 0) {
          throw new SocketTimeoutException("no answer in " + CONNECT_SECONDS + " s");
        }
        selector.select(unused -> {}, CONNECT_SLICE_MILLIS);
      }
      key.interestOps(SelectionKey.OP_READ);
    } catch (IOException e) {
      close();
      throw new PortException(
          name
              + " could not be reached ("
              + e.getMessage()
              + "). Check the host and port, and that the converter is on.",
          e);
    }
  }

  /** Does nothing: TCP has no format. */
  @Override
  public void setFormat(LineFormat format) {}

  @Override
  public void write(byte[] bytes) {
    try {
      if (opened(channel).write(ByteBuffer.wrap(bytes)) != bytes.length) {
        throw new IOException("it takes no more bytes");
      }
    } catch (IOException e) {
      takeUnreadGreeting();
      throw lost(e);
    }
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    try {
      long left = deadline - nanoTime();
      int count = left > POLL_NANOS && --waitsUntilPoll < 0 ? poll(into) : take(into);
      while (count == 0 && left > 0) {
        opened(selector).select(unused -> {}, Math.max(1, TimeUnit.NANOSECONDS.toMillis(left)));
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        left = deadline - nanoTime();
        count = take(into);
      }
      return count;
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /**
   * Polls the socket briefly before sleeping. A peer that answers from its memory is faster than
   * waking a thread. A peer that has to ask a serial line never is, so after each miss this polls
   * less often.
   */
  private int poll(byte[] into) throws IOException {
    long end = nanoTime() + POLL_NANOS;
    int count = take(into);
    while (count == 0 && end - nanoTime() > 0) {
      count = take(into);
    }
    waitsBetweenPolls =
        count > 0
            ? waitsBetweenPolls * 15 / 16
            : Math.min(2 * waitsBetweenPolls + 1, MOST_WAITS_BETWEEN_POLLS);
    waitsUntilPoll = waitsBetweenPolls;
    return count;
  }

  private int take(byte[] into) throws IOException {
    int count = opened(channel).read(ByteBuffer.wrap(into));
    if (count < 0) {
      throw new IOException("closed by the other end");
    }
    everHeard |= count > 0;
    greeting.put(into, 0, Math.min(count, greeting.remaining()));
    return count;
  }

  private void takeUnreadGreeting() {
    try {
      take(new byte[LONGEST_GREETING]);
    } catch (IOException e) {
      LOG.log(System.Logger.Level.DEBUG, "{0} left no words: {1}", name, e.getMessage());
    }
  }

  @Override
  public void close() {
    close(selector);
    close(channel);
    selector = null;
    channel = null;
  }

  private void close(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException e) {
      LOG.log(System.Logger.Level.DEBUG, "Closing " + name + " failed", e);
    }
  }

  @Override
  public boolean canVanishSilently() {
    return true;
  }

  @Override
  public String toString() {
    return name;
  }

  private <T> T opened(@Nullable T resource) {
    if (resource == null) {
      throw new PortException(name + " is not open.");
    }
    return resource;
  }

  private PortException lost(IOException cause) {
    Matcher words =
        SENTENCE.matcher(new String(greeting.array(), 0, greeting.position(), ISO_8859_1));
    if (greeting.hasRemaining() && words.find()) {
      return new PortException(
          ("%s said \"%s\" and closed the connection. Check that its serial port is plugged in"
                  + " and free; the next call connects again.")
              .formatted(name, words.group(1).strip()),
          cause);
    }
    return new PortException(
        name
            + " was lost ("
            + cause.getMessage()
            + "). Check the converter and that no other client holds it; the next call connects again."
            + (everHeard ? "" : " " + Modes.inDoubt(this)),
        cause);
  }
}
