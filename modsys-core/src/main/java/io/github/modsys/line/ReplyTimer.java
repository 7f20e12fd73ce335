package io.github.modsys.line;

import io.github.modsys.LineFormat;

/**
 * Predicts when one device's reply will be whole, so that the bus can sleep until then.
 *
 * <p>Waking up is most of an exchange's CPU cost. Waking too early costs one cheap wait for the
 * last byte, and waking too late costs time on the wire. So the estimate of the device's delay
 * settles where one wake-up in twenty is early.
 */
final class ReplyTimer {
  /** Sleeping for more characters than this would keep a short refusal waiting. */
  private static final int MOST_CHARACTERS = 40;

  private static final long STEP_NANOS = 1_500;
  private static final long JITTER_NANOS = 300_000;

  /** How long the device takes to start a reply. */
  private long delay;

  private int readyInARow;
  private int lateInARow;

  // Of the latest request.
  private long sentUntil;
  private long due;
  private int reads;
  private boolean awaitsFirstBytes;
  private boolean wasPredicted;

  void noteSent(long until) {
    sentUntil = until;
    reads = 0;
    awaitsFirstBytes = true;
    wasPredicted = false;
  }

  void noteRead() {
    reads++;
  }

  /** Returns the instant at which so many more bytes should have arrived. */
  long wakeAt(int expected, LineFormat format, long now) {
    boolean first = awaitsFirstBytes;
    awaitsFirstBytes = false;
    if (expected <= 1) {
      return now;
    }
    if (!first) {
      // The next byte may be nearly there, so only the bytes after it are sure to take time.
      return now + format.wireNanos(Math.min(expected - 1, MOST_CHARACTERS));
    }
    wasPredicted = expected <= MOST_CHARACTERS;
    due = sentUntil + delay + format.wireNanos(Math.min(expected, MOST_CHARACTERS));
    return due;
  }

  /** Learns from a reply whose last byte came at this instant. */
  void noteAnswered(long heardAt, LineFormat format) {
    if (!wasPredicted) {
      return;
    }
    if (reads == 1) {
      // The whole reply was there on waking. A long run of that means a quicker device.
      lateInARow = 0;
      readyInARow = Math.min(readyInARow + 1, 180);
      delay = Math.max(0, delay - (STEP_NANOS << (readyInARow / 20)));
      return;
    }
    // One late reply is far more often a stall of the computer than a device that has turned slow.
    long tooLate = heardAt - due - JITTER_NANOS;
    readyInARow = 0;
    lateInARow = tooLate > 0 ? lateInARow + 1 : 0;
    delay += 19 * STEP_NANOS + (lateInARow > 1 ? Math.min(tooLate, format.wireNanos(2)) : 0);
  }
}
