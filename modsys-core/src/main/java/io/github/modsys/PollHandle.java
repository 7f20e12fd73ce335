package io.github.modsys;

import io.github.modsys.polling.BusPoller;
import io.github.modsys.polling.PollTask;
import java.time.Duration;

/** Controls one poll that {@link Poller#start} has begun, and no other. Thread-safe. */
public final class PollHandle implements AutoCloseable {
  private final BusPoller poller;
  private final PollTask task;

  PollHandle(BusPoller poller, PollTask task) {
    this.poller = poller;
    this.task = task;
  }

  /**
   * Changes the period, counted from the start of the latest poll. It does not restart a poll that
   * has ended.
   *
   * @param period up to a day; zero is as often as the wire allows
   */
  public void setPeriod(Duration period) {
    poller.setPeriod(task, Poller.checkPeriod(period));
  }

  /** Ends the poll. A reading that is under way is not reported. Closing again does nothing. */
  @Override
  public void close() {
    poller.remove(task);
  }
}
