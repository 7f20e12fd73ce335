package io.github.modsys.check;

import io.github.modsys.Frame;
import java.util.List;
import java.util.Locale;

/** What a check found out about one assumption. Immutable. */
public final class Finding {
  /** Whether an assumption is true of the device. */
  public enum Verdict {
    /** The device behaves as assumed. */
    HELD,
    /** The device behaves differently. */
    DIFFERS,
    /** The assumption was not tested. */
    NOT_TRIED;

    /** Returns {@code held}, {@code differs} or {@code not tried}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  private final Verdict verdict;
  private final String assumption;
  private final String detail;
  private final List<Frame> frames;

  Finding(Verdict verdict, String assumption, String detail, List<Frame> frames) {
    this.verdict = verdict;
    this.assumption = assumption;
    this.detail = detail;
    this.frames = List.copyOf(frames);
  }

  /** Returns whether the assumption is true of the device. */
  public Verdict verdict() {
    return verdict;
  }

  /** Returns what was assumed, such as {@code it answers in odd parity}. */
  public String assumption() {
    return assumption;
  }

  /** Returns what was seen, or why it was not tried. */
  public String detail() {
    return detail;
  }

  /** Returns the last few frames that led to it. */
  public List<Frame> frames() {
    return frames;
  }

  @Override
  public String toString() {
    return verdict + ": " + assumption + " (" + detail + ")";
  }
}
