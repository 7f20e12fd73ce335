package io.github.modsys;

import java.util.List;
import java.util.function.Function;

/**
 * The counts read just before and just after the reset key was pressed. A device acknowledges the
 * key even where it ignores it, so only the counts can confirm a reset.
 *
 * @param <T> the type of a count
 */
public final class ResetResult<T> {
  private final T before;
  private final T after;
  private final boolean confirmed;
  private final List<Warning> warnings;

  ResetResult(T before, T after, boolean confirmed, List<Warning> warnings) {
    this.before = before;
    this.after = after;
    this.confirmed = confirmed;
    this.warnings = List.copyOf(warnings);
  }

  /** For an application's unit tests: returns a result without warnings. */
  public static <T> ResetResult<T> of(T before, T after, boolean confirmed) {
    return new ResetResult<>(before, after, confirmed, List.of());
  }

  /** Returns the count before the press. Pulses between this reading and the press are lost. */
  public T before() {
    return before;
  }

  /** Returns the count after the release, including pulses that have arrived since. */
  public T after() {
    return after;
  }

  /**
   * Tells whether the count fell to zero, or jumped further than its speed just before and after
   * can explain. If not, the key was pressed with no visible effect, and a warning names the likely
   * causes. If the counter resets itself at the same moment, that looks the same.
   */
  public boolean isConfirmed() {
    return confirmed;
  }

  /** Returns what a person should know: that the counts show no reset, or the press took long. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** Returns the same counts in another unit. */
  public <R> ResetResult<R> map(Function<T, R> conversion) {
    return new ResetResult<>(
        conversion.apply(before), conversion.apply(after), confirmed, warnings);
  }

  @Override
  public String toString() {
    return "count " + before + " before the reset, " + after + " after";
  }
}
