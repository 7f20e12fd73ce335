package io.github.modsys.emulators.wire;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.time.EventQueue;
import java.util.ArrayDeque;

/**
 * The bytes on their way to the master, one behind the other, and those that wait in its buffer. A
 * byte's arrival is calculated when the buffer is used, so it needs no event. Used with the bench's
 * lock held.
 */
public final class ReceiveBuffer {
  /** As much as a system's serial driver holds. Further bytes are lost, as they are there. */
  private static final int CAPACITY = 4_096;

  private final EventQueue time;
  private final ArrayDeque<Burst> coming = new ArrayDeque<>();
  private final byte[] buffer = new byte[CAPACITY];
  private int buffered;
  private int handedOver;
  private long collectedAt;
  private long batchPeriod = 1;
  private long busyUntil;
  private LineFormat format = LineFormat.of(9600, LineFormat.Parity.NONE);
  private Carried carried = Carried.FORMAT;
  private boolean listening;
  private Runnable whenAdded = () -> {};

  ReceiveBuffer(EventQueue time) {
    this.time = time;
  }

  LineFormat format() {
    return format;
  }

  /** Sets the format in which the master listens and speaks. */
  public void setFormat(LineFormat newFormat) {
    collect();
    format = newFormat;
  }

  /** Sets how much of a format the medium carries. */
  public void setCarried(Carried what) {
    collect();
    carried = what;
  }

  /** Sets what runs whenever more bytes are on their way, for a reader that has no thread. */
  public void whenAdded(Runnable action) {
    whenAdded = action;
  }

  Carried carried() {
    return carried;
  }

  /** Starts or stops listening. Stopping loses what has not been read. */
  void setListening(boolean on) {
    collect();
    listening = on;
    buffered = on ? buffered : 0;
    handedOver = on ? handedOver : 0;
  }

  /** Makes bytes wait for the next multiple of a period before they can be taken; 0 for no wait. */
  void setBatchPeriod(long nanos) {
    collect();
    batchPeriod = Math.max(1, nanos);
  }

  /** Queues bytes behind all others, after a gap, and returns when the first one starts. */
  long add(long gap, byte[] bytes, LineFormat sent) {
    collect();
    long start = EventQueue.after(Math.max(time.now(), busyUntil), gap);
    if (coming.size() < CAPACITY) {
      coming.add(new Burst(start, bytes, sent));
      busyUntil = start + sent.wireNanos(bytes.length);
      whenAdded.run();
    }
    return start;
  }

  /** Returns when the last byte that is on its way ends. */
  long busyUntil() {
    return busyUntil;
  }

  /** Spoils every byte that has not yet arrived. */
  void garble() {
    collect();
    coming.forEach(burst -> burst.garbled = true);
  }

  /** Returns when a byte may next be there to take. */
  long nextByte() {
    Burst first = coming.peek();
    long arrival =
        buffered > 0 ? collectedAt : first == null ? EventQueue.NEVER : first.nextArrival;
    return handedOver > 0 ? 0 : EventQueue.after(arrival, Math.floorMod(-arrival, batchPeriod));
  }

  /** Returns when {@link #takeStarted} will next have something. */
  public long nextStart() {
    Burst first = coming.peek();
    return buffered > 0 ? 0 : first == null ? EventQueue.NEVER : first.start;
  }

  /** Tells whether the next byte to arrive is the last of its burst. */
  public boolean nextByteIsLast() {
    Burst first = coming.peek();
    return buffered == 0 && first != null && first.arrived == first.bytes.length - 1;
  }

  /** Takes the bytes that have arrived, as many as fit. */
  public int take(byte[] into) {
    collect();
    int count = Math.min(into.length, handedOver);
    System.arraycopy(buffer, 0, into, 0, count);
    buffered -= count;
    handedOver -= count;
    System.arraycopy(buffer, count, buffer, 0, buffered);
    return count;
  }

  /** Takes whole bursts as soon as they start, for a real port that paces them itself. */
  public int takeStarted(byte[] into) {
    while (!coming.isEmpty() && coming.element().start <= time.now()) {
      collect(coming.remove(), EventQueue.NEVER);
    }
    handedOver = buffered;
    return take(into);
  }

  private void collect() {
    long now = time.now();
    long lastBatch = now - now % batchPeriod;
    if (lastBatch >= collectedAt) {
      collectUntil(lastBatch);
      handedOver = buffered;
    }
    collectUntil(now);
    collectedAt = now;
  }

  private void collectUntil(long instant) {
    while (!coming.isEmpty() && collect(coming.element(), instant)) {
      coming.remove();
    }
  }

  /** Moves a burst's bytes that arrive by an instant to the buffer, and tells if that was all. */
  private boolean collect(Burst burst, long instant) {
    boolean heard = listening && carried.matches(format, burst.format);
    while (burst.arrived < burst.bytes.length && burst.nextArrival <= instant) {
      if (heard && buffered < CAPACITY) {
        // The mask varies, or it would cancel out in a check by XOR.
        int mask = burst.garbled ? (0x55 + 38 * burst.arrived) : 0;
        buffer[buffered++] = (byte) (burst.bytes[burst.arrived] ^ mask);
      }
      burst.arrived++;
      burst.nextArrival = burst.start + burst.format.wireNanos(burst.arrived + 1);
    }
    return burst.arrived == burst.bytes.length;
  }

  private static final class Burst {
    final long start;
    final byte[] bytes;
    final LineFormat format;
    int arrived;
    long nextArrival;
    boolean garbled;

    Burst(long start, byte[] bytes, LineFormat format) {
      this.start = start;
      this.bytes = bytes;
      this.format = format;
      nextArrival = start + format.wireNanos(1);
    }
  }
}
