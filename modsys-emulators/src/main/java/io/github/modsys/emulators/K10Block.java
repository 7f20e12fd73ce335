package io.github.modsys.emulators;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.emulators.spi.Probe;
import io.github.modsys.emulators.spi.Timeline;
import java.util.function.IntSupplier;

/**
 * A timer or a counter of a {@link K10}. It acts on its inputs at once, with no filter and no top
 * speed, and is safe from any thread.
 */
public abstract class K10Block {
  final Circuit circuit;
  final Probe pulses;
  final Output coil;
  long value;

  private final String name;
  private final IntSupplier preset;
  private final Input input;
  private final Input reset;
  private final Probe resetLevel;

  K10Block(Timeline timeline, String name, IntSupplier preset) {
    this.name = name;
    this.preset = preset;
    circuit = new Circuit(timeline, this::settle);
    input = circuit.input("the input of a " + name);
    reset = circuit.input("the reset input of a " + name);
    coil = circuit.output("the output of a " + name);
    resetLevel = circuit.probe(reset);
    pulses = circuit.probe(input);
  }

  /** Returns the input that is timed or counted: the up input or channel A, where there are two. */
  public final Input input() {
    return input;
  }

  /** Returns the reset input. While it is active the output is off, and nothing is counted. */
  public final Input resetInput() {
    return reset;
  }

  /** Returns the output. */
  public final Signal output() {
    return coil.signal();
  }

  /** Returns the count, or a timer's whole steps. */
  public final long value() {
    return circuit.call(() -> value);
  }

  /** Returns the preset as it is now. */
  public final int preset() {
    return preset.getAsInt();
  }

  /** Resets the block as its program would, whether or not its reset input is wired. */
  public final void reset() {
    circuit.run(this::clear);
  }

  private long settle(long now) {
    long taken = take(now);
    if (resetLevel.isActive()) {
      clear();
      return resetLevel.nextEdge();
    }
    return Math.min(resetLevel.nextEdge(), add(taken, now));
  }

  private void clear() {
    load();
    coil.set(false);
  }

  /** Returns the pulses or nanoseconds that the inputs have given since the last call. */
  abstract long take(long now);

  /** Adds the result of {@link #take} and sets the output. Returns the instant of the next call. */
  abstract long add(long taken, long now);

  /** Loads the value that a reset gives. */
  void load() {
    value = 0;
  }

  void start() {
    circuit.start();
  }

  final void refresh() {
    circuit.run(() -> {});
  }

  @Override
  public final String toString() {
    return circuit.call(
        () ->
            "%s at %d, preset %d, output %s"
                .formatted(name, value, preset(), coil.isOn() ? "on" : "off"));
  }
}
