package io.github.modsys;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** When one device is next to be polled, and how its polls have gone. */
final class PollTask {
  private static final long FIRST_BACK_OFF = Duration.ofMillis(250).toNanos();
  private static final long LONGEST_BACK_OFF = Duration.ofSeconds(3).toNanos();
  private static final int WINDOW = 10;

  enum State {
    NEW,
    ONLINE,
    OFFLINE
  }

  private final Device device;
  private final Duration period;
  private final List<Point> points;

  private State state = State.NEW;
  private long due;
  private long backOff;
  private long windowStart;
  private int pollsInWindow;
  private boolean missing;

  PollTask(Device device, Duration period, List<Point> points, long now) {
    this.device = device;
    this.period = period;
    this.points = points;
    this.due = now;
  }

  Device device() {
    return device;
  }

  Duration period() {
    return period;
  }

  List<Point> points() {
    return points;
  }

  State state() {
    return state;
  }

  long due() {
    return due;
  }

  /** Returns the period achieved, if this poll shows for the first time that it is too long. */
  Optional<Duration> succeeded(long start) {
    // The beat is kept, but polls that were missed are not made up for.
    due = Wire.later((state == State.ONLINE ? due : start) + period.toNanos(), start);
    if (state != State.ONLINE) {
      state = State.ONLINE;
      windowStart = start;
      pollsInWindow = 0;
      return Optional.empty();
    }
    if (++pollsInWindow < WINDOW) {
      return Optional.empty();
    }
    Duration achieved = Duration.ofNanos((start - windowStart) / WINDOW);
    boolean missedBefore = missing;
    missing = !period.isZero() && achieved.compareTo(period.plus(period.dividedBy(10))) > 0;
    windowStart = start;
    pollsInWindow = 0;
    return missing && !missedBefore ? Optional.of(achieved) : Optional.empty();
  }

  void failed(long end) {
    backOff = state == State.OFFLINE ? Math.min(2 * backOff, LONGEST_BACK_OFF) : FIRST_BACK_OFF;
    due = Wire.later(end + backOff, due + period.toNanos());
    state = State.OFFLINE;
  }
}
