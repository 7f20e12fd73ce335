package io.github.modsys.emulators.spi;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.signal.Alarm;
import io.github.modsys.emulators.signal.Net;
import io.github.modsys.emulators.signal.Terminal;
import io.github.modsys.emulators.signal.Train;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The inputs and outputs of one part, and the engine that runs its {@link Behaviour} only when
 * something can happen.
 *
 * <p>A part creates its circuit, inputs, probes and outputs in its constructor, calls {@link
 * #start} when it is attached, and wraps each access to its state in {@link #run} or {@link #call}.
 */
public final class Circuit {
  /** Stands for the instant of an event that never happens. */
  public static final long NEVER = Train.NEVER;

  /** What a part does. */
  @FunctionalInterface
  public interface Behaviour {
    /**
     * Brings the part's state up to an instant: reads its probes and counters, checks its timers,
     * sets its outputs.
     *
     * <p>It is called for the nanosecond before the instant that it last asked for, then for that
     * instant, and then once after each of that instant's edges, in the order in which the probes
     * were created. It is also called around every {@link Circuit#run} and whenever an input is
     * given a new signal. So a call sees no new edge, or one. It sees many only if they all lie
     * before the instant that the part asked for.
     *
     * @param now the instant in nanoseconds; use this rather than the timeline's
     * @return the first instant at which an output may change or an edge must be handled alone, or
     *     {@link Circuit#NEVER}. An instant that is too early does no harm
     */
    long settle(long now);
  }

  private final Timeline timeline;
  private final Behaviour behaviour;
  private final List<Probe> probes = new ArrayList<>();
  private final Alarm alarm;
  private boolean started;
  private boolean busy;
  private long settled;
  private long due = NEVER;

  /** Creates a circuit on a part's timeline. The behaviour is not called yet. */
  public Circuit(Timeline timeline, Behaviour behaviour) {
    this.timeline = timeline;
    this.behaviour = behaviour;
    this.alarm = new Alarm(timeline, this::catchUp);
  }

  /** Creates an input to hand to users, under a name for messages such as {@code input A}. */
  public Input input(String name) {
    return new Terminal(timeline, name);
  }

  /** Creates a view of one of this circuit's inputs. An input can have several. */
  public Probe probe(Input input) {
    if (!(input instanceof Terminal terminal)) {
      throw new IllegalArgumentException(input + " was not created by a circuit");
    }
    Probe probe = new Probe(this, terminal);
    probes.add(probe);
    terminal.listen(
        new Net.PlanListener() {
          @Override
          public void beforeChange() {
            catchUp();
          }

          @Override
          public void afterChange() {
            run(probe::plan);
          }
        });
    return probe;
  }

  /** Creates an output that is off, under a name for messages such as {@code relay 1}. */
  public Output output(String name) {
    return new Output(this, new Net(timeline, name));
  }

  /**
   * Starts the circuit's time. Until then {@link #run} and {@link #call} work, as at the instant 0,
   * so that a part can be set up before it is on a bench.
   */
  public void start() {
    timeline.run(
        () -> {
          settled = timeline.now();
          due = NEVER;
          started = true;
          run(() -> {});
        });
  }

  /** Returns the instant up to which the part is up to date. Inside {@link #run} that is now. */
  public long now() {
    return settled;
  }

  /** Takes the lock and runs the action. The behaviour is called before and after it. */
  public void run(Runnable action) {
    call(
        () -> {
          action.run();
          return true;
        });
  }

  /**
   * Does as {@link #run} does, for an action that starts a timer.
   *
   * @throws IllegalStateException if the part is on no bench
   */
  public void runOnBench(Runnable action) {
    timeline.now(); // Throws if the part is on no bench.
    run(action);
  }

  /** Does as {@link #run} does, and returns the action's result. */
  public <T> T call(Supplier<T> action) {
    return timeline.call(
        () -> {
          if (busy) {
            return action.get();
          }
          catchUp();
          busy = true;
          try {
            T result = action.get();
            settleEdgeByEdge(settled);
            return result;
          } finally {
            finish();
          }
        });
  }

  private void catchUp() {
    if (busy || !started) {
      return;
    }
    long now = timeline.now();
    busy = true;
    try {
      while (due <= now) {
        long instant = due;
        settleInBulk(instant - 1);
        settleEdgeByEdge(instant);
      }
      settleInBulk(now);
    } finally {
      finish();
    }
  }

  private void finish() {
    busy = false;
    if (started) {
      alarm.setFor(due);
    }
  }

  private void settleInBulk(long instant) {
    if (instant > settled) {
      for (Probe probe : probes) {
        probe.passUntil(instant);
      }
      settle(instant);
    }
  }

  private void settleEdgeByEdge(long instant) {
    settle(instant);
    for (Probe probe : probes) {
      while (probe.nextEdge() <= instant) {
        probe.passOne();
        settle(instant);
      }
    }
    if (due <= instant) {
      long asked = due;
      due = NEVER;
      throw new IllegalStateException(
          "a part that is settled up to %d ns asks to be woken at %d ns".formatted(instant, asked));
    }
  }

  private void settle(long instant) {
    settled = instant;
    // A behaviour that throws must not be called for the same instant for ever.
    due = NEVER;
    due = behaviour.settle(instant);
  }

  // The change is an event, so other parts see the changes in order, after this part has settled.
  void publish(Net net, boolean level) {
    if (started) {
      timeline.at(settled, () -> net.carry(level, Train.NONE));
    } else {
      net.restAt(level);
    }
  }
}
