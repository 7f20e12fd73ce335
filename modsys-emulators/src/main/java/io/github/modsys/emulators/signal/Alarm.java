package io.github.modsys.emulators.signal;

import io.github.modsys.emulators.spi.Timeline;
import org.jspecify.annotations.Nullable;

/** Runs an action at an instant, which can be changed until it comes. */
public final class Alarm {
  private final Timeline timeline;
  private final Runnable ring;
  private Timeline.@Nullable Event event;
  private long instant = Train.NEVER;

  /** Creates an alarm that is not set. */
  public Alarm(Timeline timeline, Runnable action) {
    this.timeline = timeline;
    this.ring =
        () -> {
          event = null;
          instant = Train.NEVER;
          action.run();
        };
  }

  /** Moves the alarm to an instant, or to {@link Train#NEVER}. Called with the lock held. */
  public void setFor(long next) {
    if (next != instant) {
      if (event != null) {
        event.cancel();
      }
      event = next == Train.NEVER ? null : timeline.at(next, ring);
      instant = next;
    }
  }
}
