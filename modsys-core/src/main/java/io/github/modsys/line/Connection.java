package io.github.modsys.line;

import static io.github.modsys.common.Instants.later;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.link.ModbusTcpLink;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of the connection and of the wire behind it. Touched only by the holder of the turn.
 */
final class Connection {
  private static final int SILENCES_BEFORE_RECONNECTING = 3;
  private static final long LONGEST_SILENCE = Duration.ofSeconds(10).toNanos();

  /** Closing a port discards what is unsent, and a USB adapter lags behind the arithmetic. */
  private static final long ADAPTER_LAG = Duration.ofMillis(50).toNanos();

  /** So soon after its reply, a gateway has not closed the connection for being idle. */
  private static final long NOT_YET_IDLE = 100_000;

  private static final byte[] NOTHING = {};

  /** Null unless the link leads to a Modbus TCP gateway. */
  final @Nullable ModbusTcpLink gateway;

  private final Link link;
  private final boolean wire;
  private final long connectDelay;
  private final byte[] buffer = new byte[1024];
  private final Collection<DeviceRecord> devices;
  private final Set<DeviceRecord> silentSinceLastByte = new HashSet<>();

  /** Bytes that came between requests. They can show a second master. */
  private byte[] dropped = NOTHING;

  private boolean everConnected;
  private long openedAt;
  private boolean connected;
  private boolean echoes;
  private boolean unacknowledged;
  private @Nullable LineFormat format;
  private long formatSilence;
  private long silence;
  private long heardAt;
  private long bytesRead;
  private long sentUntil;
  private long quietUntil;
  private int silences;
  private long silentSince;

  Connection(Link link, Duration connectDelay, Collection<DeviceRecord> devices) {
    this.devices = devices;
    this.link = link;
    this.gateway = ModbusTcpLink.within(link).orElse(null);
    this.wire = link.carries() != Link.Carries.MODBUS_FRAMES;
    this.connectDelay = connectDelay.toNanos();
    this.quietUntil = link.nanoTime();
  }

  /** Returns whether the link had to be opened. */
  boolean connect() {
    if (connected && link.canVanishSilently() && wholeLineIsSilent()) {
      disconnect();
    }
    if (connected) {
      return false;
    }
    try {
      link.open();
    } catch (RuntimeException e) {
      link.close();
      throw e;
    }
    connected = true;
    heardAt = link.nanoTime();
    sentUntil = heardAt;
    openedAt = everConnected ? openedAt : heardAt;
    everConnected = true;
    keepQuietUntil(heardAt + connectDelay);
    endSilence();
    return true;
  }

  void disconnect() {
    if (connected) {
      connected = false;
      format = null;
      link.close();
    }
  }

  boolean isConnected() {
    return connected;
  }

  /** Tells whether the wire's timing is ours to keep, and not a gateway's. */
  boolean isWire() {
    return wire;
  }

  /**
   * Tells that the input need not be read before the next request. A gateway's old replies carry
   * their transaction numbers, so that read could only find a connection that broke while idle.
   */
  boolean gatewayHasJustAnswered() {
    return !wire && heardAt - sentUntil > 0 && link.nanoTime() - heardAt < NOT_YET_IDLE;
  }

  @SuppressWarnings("ReferenceEquality") // A record's equals is slow until it has been compiled.
  boolean uses(LineFormat wanted) {
    return wanted == format || wanted.equals(format);
  }

  boolean hasFormat() {
    return format != null;
  }

  void use(LineFormat wanted) {
    link.setFormat(wanted);
    format = wanted;
    formatSilence = wire ? wanted.silenceNanos() : 0;
  }

  /**
   * Returns when a request may start if nothing more is heard. After a change of format, the longer
   * of the two silences applies.
   */
  long clearAt(long gap, boolean mindHearing) {
    long busy = mindHearing ? later(heardAt, sentUntil) : sentUntil;
    return later(busy + Math.max(gap, silence), quietUntil);
  }

  long write(byte[] frame, LineFormat in) {
    link.write(frame);
    long now = link.nanoTime();
    long leaves = now + in.wireNanos(frame.length);
    sentUntil = wire ? leaves : now;
    silence = formatSilence;
    unacknowledged = true;
    return leaves;
  }

  int read(byte[] into, long deadline) throws InterruptedException {
    int count = link.read(into, deadline);
    if (count > 0) {
      bytesRead += count;
      heardAt = link.nanoTime();
      endSilence();
    }
    return count;
  }

  /** Returns room for bytes that are to be dropped. */
  byte[] buffer() {
    return buffer;
  }

  /** Keeps the start of the buffer, unless more is waiting than any protocol needs to see. */
  void noteDropped(int count) {
    int kept = dropped.length;
    if (kept < 4 * buffer.length) {
      dropped = Arrays.copyOf(dropped, kept + count);
      System.arraycopy(buffer, 0, dropped, kept, count);
    }
  }

  byte[] takeDropped() {
    byte[] bytes = dropped;
    dropped = NOTHING;
    return bytes;
  }

  long openedAt() {
    return openedAt;
  }

  long bytesRead() {
    return bytesRead;
  }

  long heardAt() {
    return heardAt;
  }

  void keepQuietUntil(long instant) {
    quietUntil = later(quietUntil, instant);
  }

  boolean echoes() {
    return echoes;
  }

  void noteEcho() {
    echoes = true;
  }

  void count(DeviceRecord device, Turn.Outcome outcome) {
    unacknowledged = false;
    if (outcome == Turn.Outcome.ANSWERED) {
      device.hasAnswered = true;
    } else if (outcome == Turn.Outcome.SILENCE) {
      silentSinceLastByte.add(device);
      if (silences++ == 0) {
        silentSince = link.nanoTime();
      }
    }
  }

  void letLastFrameLeave() {
    if (connected && unacknowledged) {
      try {
        link.sleepUntil(later(sentUntil + ADAPTER_LAG, quietUntil));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  // One silent device does not show a lost connection while a neighbour that has answered before
  // has not been asked. That neighbour may never be asked again, so the wait for it is limited.
  private boolean wholeLineIsSilent() {
    return silences >= SILENCES_BEFORE_RECONNECTING
        && (devices.stream()
                .filter(each -> each.hasAnswered)
                .allMatch(silentSinceLastByte::contains)
            || link.nanoTime() - silentSince >= LONGEST_SILENCE);
  }

  private void endSilence() {
    if (silences > 0) {
      silences = 0;
      silentSinceLastByte.clear();
    }
  }
}
