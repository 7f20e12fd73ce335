package io.github.modsys.emulators.signal;

import java.util.function.Consumer;

/** Tells a user's callback of each edge of a net. */
final class Watcher implements Net.PlanListener {
  private final Net net;
  private final Consumer<Boolean> callback;
  private final Alarm alarm;
  private boolean reported;

  Watcher(Net net, Consumer<Boolean> callback) {
    this.net = net;
    this.callback = callback;
    this.alarm = new Alarm(net.timeline, this::afterChange);
    this.reported = net.levelAt(net.timeline.now());
    afterChange();
  }

  @Override
  public void beforeChange() {
    report();
  }

  @Override
  public void afterChange() {
    report();
    Train train = net.train();
    alarm.setFor(train.timeOf(train.edgesUntil(net.timeline.now()) + 1));
  }

  // The callback runs as a separate event, so it never sees a part in the middle of a change.
  private void report() {
    long now = net.timeline.now();
    boolean level = net.levelAt(now);
    if (level != reported) {
      reported = level;
      net.timeline.at(now, () -> callback.accept(level));
    }
  }
}
