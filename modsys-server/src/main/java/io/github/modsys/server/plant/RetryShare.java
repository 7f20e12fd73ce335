package io.github.modsys.server.plant;

import io.github.modsys.Statistics;
import java.util.OptionalInt;

/**
 * The share of a device's last 100 to 200 exchanges that were retries. It is reported when it is
 * high, because retries hide a bad line until it gets worse. Not thread-safe.
 */
final class RetryShare {
  private static final int BLOCK = 100;
  private static final int MIN_RETRIES = 5;
  private static final int POOR_FROM_PERCENT = 5;

  /**
   * This is below the limit at which the warning begins, so that a share near the limit does not
   * fill the log.
   */
  private static final int POOR_DOWN_TO_PERCENT = 2;

  private record Counts(long exchanges, long retries) {
    static final Counts NONE = new Counts(0, 0);

    Counts plus(Counts other) {
      return new Counts(exchanges + other.exchanges, retries + other.retries);
    }
  }

  private Counts counted = Counts.NONE;
  private Counts previousBlock = Counts.NONE;
  private Counts currentBlock = Counts.NONE;
  private OptionalInt percent = OptionalInt.empty();

  /**
   * Takes the device's statistics after a reading.
   *
   * @param answering whether this reading and the one before succeeded. The retries spent on a
   *     device that is switched off say nothing about its line
   */
  void add(Statistics total, boolean answering) {
    Counts added =
        new Counts(total.exchanges() - counted.exchanges, total.retries() - counted.retries);
    counted = counted.plus(added);
    if (!answering) {
      return;
    }
    if (currentBlock.exchanges >= BLOCK) {
      previousBlock = currentBlock;
      currentBlock = Counts.NONE;
    }
    currentBlock = currentBlock.plus(added);
    Counts recent = previousBlock.plus(currentBlock);
    int now = (int) (100 * recent.retries / Math.max(1, recent.exchanges));
    boolean poor =
        percent.isPresent()
            ? now >= POOR_DOWN_TO_PERCENT
            : now >= POOR_FROM_PERCENT && recent.retries >= MIN_RETRIES;
    percent = poor ? OptionalInt.of(now) : OptionalInt.empty();
  }

  /** Returns the share while the line is poor. */
  OptionalInt percent() {
    return percent;
  }
}
