package io.github.modsys.production;

import java.time.Instant;

/**
 * All that is kept of a trusted reading.
 *
 * @param time the time of day before which its count cannot have been taken
 * @param nanos the steady clock at that instant
 * @param presetBefore that of the reading before. The preset is read after the count, so this one
 *     may still have ended a piece between the two
 * @param overruns for how many more pieces the counter is taken to count past its preset
 * @param stillNanos for how long the count has been seen to stand still
 * @param changedNanos how long ago the count took this value, at most
 */
record Sample(
    Instant time,
    long nanos,
    long count,
    long preset,
    long presetBefore,
    Stage stage,
    int overruns,
    long stillNanos,
    long changedNanos) {
  /** Both times stop here, since no rule looks further back. */
  static final long LONGEST_NANOS = Wait.LONG.toNanos();

  /** A count that has stood still for half a second is at rest. */
  private static final long REST_NANOS = 500_000_000;

  static Sample read(Fields fields, int format) {
    return new Sample(
        fields.instant(),
        fields.steadyClock(),
        fields.signed(),
        fields.signed(),
        fields.signed(),
        Stage.valueOf(fields.text()),
        Integer.parseInt(fields.text()),
        format == 1 ? 0 : fields.unsigned(),
        format == 1 ? LONGEST_NANOS : fields.unsigned());
  }

  boolean isAtRest() {
    return stillNanos >= REST_NANOS;
  }

  @Override
  public String toString() {
    return Fields.join(
        time, nanos, count, preset, presetBefore, stage, overruns, stillNanos, changedNanos);
  }
}
