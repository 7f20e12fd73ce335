package io.github.modsys.server.history;

import io.github.modsys.production.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The bounds of what was made, with amounts in the display's digits, and the gaps behind them. */
record Figures(long pieces, long piecesAtMost, long amount, long amountAtMost, List<Gap> gaps) {
  static final Figures NONE = new Figures(0, 0, 0, 0, List.of());

  /** Any further gaps of a row are joined to its last, so that a row has a greatest size. */
  private static final int MOST_GAPS = 20;

  /** A pulse at the very start of a time may add this many digits. */
  private static final int LARGEST_PULSE = 10;

  record Gap(Instant start, Instant end, Reason reason) {}

  static Figures atMost(long pieces, long amount) {
    return new Figures(0, pieces, 0, amount, List.of());
  }

  static Figures of(Tally tally) {
    return new Figures(
        tally.pieces(),
        tally.piecesAtMost(),
        tally.amount().unscaledValue().longValueExact(),
        tally.amountAtMost().unscaledValue().longValueExact(),
        List.of());
  }

  Figures with(Gap gap) {
    return plus(new Figures(0, 0, 0, 0, List.of(gap)));
  }

  Figures withGaps(List<Gap> others) {
    return new Figures(pieces, piecesAtMost, amount, amountAtMost, others);
  }

  /** Subtracts other figures. The result has no gaps. */
  Figures minus(Figures other) {
    return new Figures(
        pieces - other.pieces,
        piecesAtMost - other.piecesAtMost,
        amount - other.amount,
        amountAtMost - other.amountAtMost,
        List.of());
  }

  boolean isExact() {
    return pieces == piecesAtMost && amount == amountAtMost;
  }

  boolean hasCertainPart() {
    return pieces != 0 || amount != 0;
  }

  Figures plus(Figures more) {
    return new Figures(
        pieces + more.pieces,
        piecesAtMost + more.piecesAtMost,
        amount + more.amount,
        amountAtMost + more.amountAtMost,
        more.gaps.isEmpty() ? gaps : joined(more.gaps));
  }

  /** Takes these figures as the most that an hour can make, and scales them to a part of a gap. */
  Figures unreadIn(Period period, Gap gap) {
    Instant start = Times.later(gap.start(), period.start().toInstant());
    Instant end = Times.earlier(gap.end(), period.end().toInstant());
    if (!start.isBefore(end)) {
      return NONE;
    }
    double hours = Duration.between(start, end).toMillis() / 3_600_000.0;
    return new Figures(
        0,
        piecesAtMost == 0 ? 0 : (long) (piecesAtMost * hours) + 1,
        0,
        (long) Math.ceil(amountAtMost * hours) + LARGEST_PULSE,
        List.of(gap));
  }

  /** Lowers the upper bounds to those of a limit, but not below what is certain. */
  Figures cappedAt(Figures limit) {
    return new Figures(
        pieces,
        Math.max(pieces, Math.min(piecesAtMost, limit.piecesAtMost)),
        amount,
        Math.max(amount, Math.min(amountAtMost, limit.amountAtMost)),
        gaps);
  }

  /** Raises the upper bounds to those of other figures, where they are lower. */
  Figures raisedTo(Figures other) {
    return new Figures(
        pieces,
        Math.max(piecesAtMost, other.piecesAtMost),
        amount,
        Math.max(amountAtMost, other.amountAtMost),
        gaps);
  }

  private List<Gap> joined(List<Gap> later) {
    List<Gap> all = new ArrayList<>(gaps);
    for (Gap gap : later) {
      Gap last = all.isEmpty() ? null : all.get(all.size() - 1);
      boolean alike = last != null && last.reason().equals(gap.reason());
      if (last != null
          && (all.size() >= MOST_GAPS || (alike && !gap.start().isAfter(last.end())))) {
        Instant start = Times.earlier(last.start(), gap.start());
        Instant end = Times.later(last.end(), gap.end());
        Reason reason = all.size() >= MOST_GAPS ? Reason.SEVERAL : gap.reason();
        all.set(all.size() - 1, new Gap(start, end, reason));
      } else {
        all.add(gap);
      }
    }
    return List.copyOf(all);
  }
}
