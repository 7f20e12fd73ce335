package io.github.modsys.production;

/**
 * Knows which readings may show a reset that the program has announced. A poll may read the count
 * before the reset and be delivered after it, so the notice must outlast one reading.
 */
final class ResetNotice {
  private static final int READINGS = 2;

  /** A count that stands still uses up no notice, until it has been read so often. */
  private static final int READINGS_AT_REST = 8;

  private int callsUnderWay;
  private int readingsLeft;
  private int readingsAtRest;

  void announce() {
    readingsLeft = READINGS;
    readingsAtRest = 0;
  }

  void callBegins() {
    callsUnderWay++;
    announce();
  }

  void callEnds() {
    callsUnderWay--;
  }

  boolean isOpen() {
    return readingsLeft > 0;
  }

  /** A reset before the first reading does not matter. */
  void firstReading() {
    readingsLeft = callsUnderWay > 0 ? readingsLeft : 0;
  }

  /** Takes a step that was judged under this notice. */
  void judged(Sample before, Step step) {
    Verdict verdict = step.verdict();
    boolean moved = step.sample().count() != before.count();
    // Where a piece may have ended, the count may have started again by itself.
    if (verdict.sinceReset().isPresent() && verdict.made().morePieces() == 0) {
      readingsLeft = 0;
    } else if (callsUnderWay == 0 && (moved || ++readingsAtRest > READINGS_AT_REST)) {
      boolean startedFromRest = moved && before.isAtRest() && verdict.isExact();
      readingsLeft = startedFromRest ? 0 : readingsLeft - 1;
    }
  }
}
