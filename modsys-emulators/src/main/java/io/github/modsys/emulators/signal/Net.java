package io.github.modsys.emulators.signal;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.Signal;
import io.github.modsys.emulators.spi.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A signal and its plan: a level, and the train of edges that follows it. No code runs at an edge.
 * A listener calculates the edges that it needs, and is told when the plan changes.
 */
public class Net implements Signal {
  /** Something that depends on a net's plan. Neither method runs a user's code. */
  public interface PlanListener {
    /** Handles the edges that the old plan has given up to now. */
    default void beforeChange() {}

    /** Adopts the new plan. */
    void afterChange();
  }

  final Timeline timeline;
  private final String name;
  private final List<PlanListener> listeners = new ArrayList<>();
  private boolean initial;
  private Train train = Train.NONE;
  private long changed = Train.LONG_AGO;
  private @Nullable Net driver;
  private @Nullable Net opposite;

  public Net(Timeline timeline, String name) {
    this.timeline = timeline;
    this.name = name;
  }

  /** Adds a listener for each later change of the plan. */
  public final void listen(PlanListener listener) {
    listeners.add(listener);
  }

  /** Sets the level that the net has always had. For a part that is on no bench yet. */
  public final void restAt(boolean level) {
    initial = level;
  }

  /**
   * Replaces the plan from now on. Called with the lock held.
   *
   * @param level the level before the train's first edge
   */
  public final void carry(boolean level, Train edges) {
    long now = timeline.now();
    listeners.forEach(PlanListener::beforeChange);
    boolean was = levelAt(now);
    long lastEdge = lastEdgeAt(now);
    initial = level;
    train = edges;
    changed = levelAt(now) == was ? lastEdge : now;
    listeners.forEach(PlanListener::afterChange);
  }

  final Train train() {
    return train;
  }

  final boolean initial() {
    return initial;
  }

  final @Nullable Net driver() {
    return driver;
  }

  final boolean levelAt(long instant) {
    return initial ^ (train.edgesUntil(instant) % 2 == 1);
  }

  final long lastEdgeAt(long instant) {
    long edges = train.edgesUntil(instant);
    return edges == 0 ? changed : Math.max(changed, train.timeOf(edges));
  }

  @Override
  public final boolean isActive() {
    return timeline.call(() -> train.edges() == 0 ? initial : levelAt(timeline.now()));
  }

  @Override
  public final void drives(Input input) {
    if (!(Objects.requireNonNull(input, "input") instanceof Terminal terminal)) {
      throw new IllegalArgumentException(input + " is not the input of an emulated part");
    }
    timeline.run(
        () -> {
          checkCanDrive(terminal);
          terminal.forgetPlans();
          addFollower(terminal, false);
        });
  }

  private void checkCanDrive(Net input) {
    // Each of these throws if its part is on no bench.
    timeline.now();
    input.timeline.now();
    if (!timeline.sharesBenchWith(input.timeline)) {
      throw new IllegalArgumentException(name + " and " + input.name + " are on different benches");
    }
    if (input.driver != null) {
      throw new IllegalArgumentException(
          "%s is already driven by %s; to combine signals, set it from onChange callbacks"
              .formatted(input.name, input.driver.name));
    }
    for (Net net = this; net != null; net = net.driver) {
      if (net == input) {
        throw new IllegalArgumentException(input.name + " would drive itself through " + name);
      }
    }
  }

  private void addFollower(Net follower, boolean invert) {
    PlanListener copy = () -> follower.carry(initial ^ invert, train);
    follower.driver = this;
    copy.afterChange();
    listen(copy);
  }

  @Override
  public final Signal inverted() {
    return timeline.call(
        () -> {
          if (opposite == null) {
            timeline.now();
            Net net = new Net(timeline, "the opposite of " + name);
            addFollower(net, true);
            opposite = net;
          }
          return opposite;
        });
  }

  @Override
  public final void onChange(Consumer<Boolean> callback) {
    Objects.requireNonNull(callback, "callback");
    timeline.run(() -> listen(new Watcher(this, callback)));
  }

  final String name() {
    return name;
  }

  @Override
  public final String toString() {
    return name + (isActive() ? " (active)" : " (inactive)");
  }
}
