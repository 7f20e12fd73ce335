package io.github.modsys.emulators.ends;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.emulators.time.DaemonThread;
import io.github.modsys.emulators.time.RealTime;
import io.github.modsys.emulators.wire.Carried;
import io.github.modsys.emulators.wire.Frames;
import io.github.modsys.emulators.wire.MasterSide;
import io.github.modsys.emulators.wire.WiredDevice;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves a line on a real serial port. The port paces the bytes itself, so whole frames are passed
 * on in both directions.
 */
public final class PortEnd implements LineEnd {
  private static final System.Logger LOG = System.getLogger(PortEnd.class.getName());

  /** A USB adapter may hold bytes back for 16 ms, which must not count as a silence. */
  private static final long PAUSE_NANOS = 20_000_000;

  /** The longest read. Bytes that a device sends by itself wait until the read ends. */
  private static final long IDLE_NANOS = 20_000_000;

  private static final long REOPEN_NANOS = 1_000_000_000;
  private static final int LONGEST_FRAME = 512;

  private final RealTime time;
  private final MasterSide master;
  private final Link link;
  private final DaemonThread worker = new DaemonThread("modsys-port");
  private final byte[] buffer = new byte[LONGEST_FRAME];
  private @Nullable LineFormat format;
  private byte[] request = {};
  private byte[] reply = {};
  private long echoDueBy;
  private boolean echoes;

  /** Opens the port, in the format of the devices. */
  public PortEnd(RealTime time, MasterSide master, Link link) {
    this.time = time;
    this.master = master;
    this.link = link;
    echoDueBy = link.nanoTime();
    time.run(() -> checkOneFormat(master.deviceSide.devices()));
    link.open();
    try {
      followFormat();
    } catch (PortException e) {
      link.close();
      throw e;
    }
  }

  @Override
  public String port() {
    return link.name();
  }

  @Override
  public void start() {
    time.run(master::openPermanently);
    worker.start(this::serve);
  }

  @Override
  public void stop() {
    worker.stop();
  }

  private static void checkOneFormat(List<WiredDevice> devices) {
    for (WiredDevice device : devices) {
      WiredDevice first = devices.get(0);
      if (!Carried.FORMAT.matches(first.format(), device.format())) {
        throw new IllegalArgumentException(
            "a real port has one format, but %s speaks %s and %s speaks %s: give each its own port"
                .formatted(first.name(), first.format(), device.name(), device.format()));
      }
    }
  }

  private void serve() throws InterruptedException {
    boolean lost = false;
    try (link) {
      while (!Thread.interrupted()) {
        try {
          if (lost) {
            link.sleepUntil(link.nanoTime() + REOPEN_NANOS);
            link.open();
            time.run(master::openPermanently);
            lost = false;
          }
          hear();
          speak();
        } catch (PortException e) {
          LOG.log(
              lost ? Level.DEBUG : Level.WARNING, "{0} Trying again each second.", e.getMessage());
          link.close();
          format = null;
          time.run(master::close);
          lost = true;
        }
      }
    }
  }

  private LineFormat followFormat() {
    LineFormat wanted = time.call(master.deviceSide::leadingFormat);
    if (!wanted.equals(format)) {
      // The last reply must leave at the speed at which it was asked for.
      if (format != null && link.nanoTime() - echoDueBy < 0) {
        return format;
      }
      link.setFormat(wanted);
      format = wanted;
    }
    return wanted;
  }

  /** Listens until a device has something to send, or else for one frame, which it hands on. */
  private void hear() throws InterruptedException {
    long silence = followFormat().silenceNanos();
    long wait = Math.min(IDLE_NANOS, time.realNanosUntil(time.call(master.received::nextStart)));
    byte[] heard = {};
    boolean mayEcho = false;
    while (heard.length < LONGEST_FRAME) {
      int count = link.read(buffer, link.nanoTime() + wait);
      if (count == 0) {
        break;
      }
      mayEcho |= heard.length == 0 && link.nanoTime() - echoDueBy < 0;
      heard = Frames.join(heard, Arrays.copyOf(buffer, count));
      if (mayEcho && startsWithEcho(heard)) {
        heard = Arrays.copyOfRange(heard, reply.length, heard.length);
        reply = new byte[0];
        echoes = true;
      }
      wait = Frames.isModbus(heard) ? silence : Math.max(silence, PAUSE_NANOS);
    }
    if (heard.length > 0) {
      request = heard;
      time.run(() -> master.sendReceivedFrame(request));
    }
  }

  /**
   * A mask write's reply equals its request. A copy of it counts as an echo only if the adapter has
   * echoed before.
   */
  private boolean startsWithEcho(byte[] heard) {
    return reply.length > 0
        && heard.length >= reply.length
        && Arrays.equals(heard, 0, reply.length, reply, 0, reply.length)
        && (echoes || !Arrays.equals(reply, request));
  }

  private void speak() {
    int count = time.call(() -> master.received.takeStarted(buffer));
    if (count > 0 && format != null) {
      reply = Arrays.copyOf(buffer, count);
      link.write(reply);
      echoDueBy = link.nanoTime() + format.wireNanos(count) + 5 * PAUSE_NANOS;
    }
  }
}
