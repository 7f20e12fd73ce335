package io.github.modsys.polling;

import io.github.modsys.BadReplyException;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.Link;
import io.github.modsys.PollListener;
import io.github.modsys.Reading;
import io.github.modsys.common.Instants;
import io.github.modsys.common.Listeners;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** When one device is next to be polled, and how its polls have gone. */
public final class PollTask {
  private static final long FIRST_BACK_OFF = Duration.ofMillis(250).toNanos();
  private static final long LONGEST_BACK_OFF = Duration.ofSeconds(3).toNanos();
  private static final int WINDOW = 10;

  /** Longer than the time between a dead neighbour's probes, each of which may spoil a window. */
  private static final long RECOVERY = Duration.ofSeconds(30).toNanos();

  enum State {
    NEW,
    ONLINE,
    OFFLINE
  }

  final Device device;
  final Listeners<PollListener> listeners = new Listeners<>();
  boolean underWay;

  /** Set after a slower device has failed a try, until this one has been polled. */
  boolean goesFirst;

  @Nullable Reading latest;

  /** Set on a bus that only listens: takes in what has arrived between two polls. */
  final @Nullable Runnable keepUp;

  private final Supplier<@Nullable Reading> read;
  private Duration period;
  private boolean driverFaultIsLogged;
  private State state = State.NEW;
  private long due;
  private long backOff;
  private long windowStart;
  private int pollsInWindow;
  private boolean missing;
  private long lastMissedAt;

  /**
   * Takes what reads the points, and returns a failure of the device in the reading. On a bus that
   * only listens, it returns null while there is nothing new.
   */
  public PollTask(
      Device device, Duration period, Supplier<@Nullable Reading> read, @Nullable Runnable keepUp) {
    this.keepUp = keepUp;
    this.device = device;
    this.period = period;
    this.read = read;
  }

  /** Returns those that hear of this task alone. */
  public Listeners<PollListener> listeners() {
    return listeners;
  }

  /** Tells whether it has failed its first three probes too, and so is no passing fault. */
  boolean seemsDead() {
    return state == State.OFFLINE && backOff > 2 * FIRST_BACK_OFF;
  }

  /** Reads the device. A driver that throws gives a failed reading, and is logged once in a row. */
  @Nullable Reading read(Link clock) {
    try {
      Reading reading = read.get();
      driverFaultIsLogged = false;
      return reading;
    } catch (Throwable e) { // Errors too: one driver's missing class must not stop the others.
      Level level = driverFaultIsLogged ? Level.DEBUG : Level.ERROR;
      driverFaultIsLogged = true;
      BusPoller.LOG.log(level, "The driver of " + device + " failed", e);
      Instant now = clock.now();
      return Reading.failed(
          device,
          Interval.of(now, now),
          new BadReplyException(device + " could not be read: " + e).initDevice(device.id()));
    }
  }

  boolean isFasterThan(PollTask other) {
    return period.compareTo(other.period) < 0;
  }

  void setPeriod(Duration newPeriod, long now) {
    if (state == State.ONLINE) {
      due = Instants.later(now, due - period.toNanos() + newPeriod.toNanos());
    } else {
      due = Instants.earlier(due, now + Math.max(backOff, newPeriod.toNanos()));
    }
    period = newPeriod;
    windowStart = now;
    pollsInWindow = 0;
  }

  State state() {
    return state;
  }

  long due() {
    return due;
  }

  void startAt(long now) {
    due = now;
  }

  /** Returns the news, if this poll shows that the period has begun to be missed, or met. */
  @Nullable Consumer<PollListener> succeeded(long start) {
    // Polls keep their rhythm. A whole period that was missed is not made up for, since that would
    // delay the others.
    boolean inRhythm = state == State.ONLINE && start - due < period.toNanos();
    due = (inRhythm ? due : start) + period.toNanos();
    if (state != State.ONLINE) {
      state = State.ONLINE;
      windowStart = start;
      pollsInWindow = 0;
      return null;
    }
    if (++pollsInWindow < WINDOW) {
      return null;
    }
    Duration achieved = Duration.ofNanos((start - windowStart) / WINDOW);
    windowStart = start;
    pollsInWindow = 0;
    Duration asked = period;
    boolean missedBefore = missing;
    if (!period.isZero() && achieved.compareTo(period.plus(period.dividedBy(10))) > 0) {
      missing = true;
      lastMissedAt = start;
      return missedBefore ? null : listener -> listener.onPeriodMissed(device, asked, achieved);
    }
    missing &= start - lastMissedAt < RECOVERY;
    return missing == missedBefore ? null : listener -> listener.onPeriodMet(device, asked);
  }

  void failed(long end) {
    long doubled = Math.min(Math.max(FIRST_BACK_OFF, 2 * backOff), LONGEST_BACK_OFF);
    backOff = state == State.OFFLINE ? doubled : 0;
    due = Instants.later(end + backOff, due + period.toNanos());
    state = State.OFFLINE;
  }
}
