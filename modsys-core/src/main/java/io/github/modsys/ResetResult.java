package io.github.modsys;

import java.util.function.Function;

/**
 * The counts read just before and just after the reset key was pressed. The wire does not tell
 * whether the device obeyed the key, so these two are the only evidence.
 *
 * @param <T> the type of a count
 */
public final class ResetResult<T> {
  private final T before;
  private final T after;

  ResetResult(T before, T after) {
    this.before = before;
    this.after = after;
  }

  /** Returns the count before the press. Pulses between this reading and the press are lost. */
  public T before() {
    return before;
  }

  /** Returns the count after the release, including pulses that have arrived since. */
  public T after() {
    return after;
  }

  /** Returns the same counts in another unit. */
  public <R> ResetResult<R> map(Function<T, R> conversion) {
    return new ResetResult<>(conversion.apply(before), conversion.apply(after));
  }

  @Override
  public String toString() {
    return "count " + before + " before the reset, " + after + " after";
  }
}
