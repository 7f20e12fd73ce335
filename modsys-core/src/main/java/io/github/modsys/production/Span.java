package io.github.modsys.production;

import io.github.modsys.Interval;

/** A stretch of time with one activity. Immutable. */
public final class Span {
  private final Activity activity;
  private final Interval interval;

  Span(Activity activity, Interval interval) {
    this.activity = activity;
    this.interval = interval;
  }

  /** Returns what the machine was doing. */
  public Activity activity() {
    return activity;
  }

  /** Returns when. By the steady clock, it begins where the span before it ended. */
  public Interval interval() {
    return interval;
  }

  @Override
  public String toString() {
    return interval + ": " + activity;
  }
}
