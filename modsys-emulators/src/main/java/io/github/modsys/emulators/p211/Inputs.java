package io.github.modsys.emulators.p211;

import static io.github.modsys.emulators.P211Parameter.CONTROL_FILTER;
import static io.github.modsys.emulators.P211Parameter.COUNT_FILTER;
import static io.github.modsys.emulators.P211Parameter.PNP_INPUTS;
import static io.github.modsys.emulators.P211Parameter.QUADRATURE_FACTOR;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.modsystems.Block;
import io.github.modsys.emulators.p211.Settings.Counting;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Probe;
import io.github.modsys.emulators.spi.PulseCounter;
import io.github.modsys.emulators.spi.PulseCounter.Edge;
import org.jspecify.annotations.Nullable;

/** A P211's four inputs with their filters, and the counting mode that reads A and B. */
public final class Inputs {
  private static final int WIDEST_FILTER = 255;

  public final Input reset;

  /** The INCAP terminal. */
  public final Input inhibit;

  public final Input a;

  public final Input b;

  final Probe filteredReset;
  final Probe filteredInhibit;
  private final Probe filteredA;
  private final Probe filteredB;
  private final Probe unfilteredA;
  private final Probe unfilteredB;
  private PulseCounter pulses;
  private @Nullable PulseCounter unfiltered;
  private long missed;

  Inputs(Circuit circuit, Settings settings) {
    reset = circuit.input("the P211's RESET input");
    inhibit = circuit.input("the P211's INCAP input");
    a = circuit.input("the P211's input A");
    b = circuit.input("the P211's input B");
    filteredReset = circuit.probe(reset);
    filteredInhibit = circuit.probe(inhibit);
    filteredA = circuit.probe(a);
    filteredB = circuit.probe(b);
    unfilteredA = circuit.probe(a);
    unfilteredB = circuit.probe(b);
    pulses = decoder(settings);
  }

  void configure(Settings settings) {
    int step = settings.get(CONTROL_FILTER);
    long control = step == 0 ? 32_000_000 : 100_000_000 + (step - 1) * 137_500_000L;
    filteredReset.setFilter(control);
    filteredInhibit.setFilter(control);

    int hertz = settings.counting == Counting.QUADRATURE ? 0 : settings.get(COUNT_FILTER);
    boolean adding = settings.counting == Counting.ADD_AND_SUBTRACT;
    if (adding && hertz == 0) {
      hertz = WIDEST_FILTER;
    }
    long halfPeriod = hertz == 0 ? 0 : Settings.SECOND / (2L * hertz);
    filteredA.setFilter(halfPeriod);
    filteredB.setFilter(halfPeriod);

    pulses = decoder(settings);
    // The filter would hide most pulses that are over the top speed, so count those without it.
    int top = settings.counting.topSpeed;
    unfiltered =
        adding && hertz > top
            ? PulseCounter.upDown(unfilteredA, unfilteredB, edge(settings), top)
            : null;
  }

  private PulseCounter decoder(Settings settings) {
    Edge edge = edge(settings);
    int top = settings.counting.topSpeed;
    return switch (settings.counting) {
      case ONE_WAY -> PulseCounter.pulseAndDirection(filteredA, filteredB, edge, top);
      case QUADRATURE ->
          settings.get(QUADRATURE_FACTOR) == 4
              ? PulseCounter.quadratureTimesFour(filteredA, filteredB, top)
              : PulseCounter.quadrature(filteredA, filteredB, edge, top);
      case ADD_AND_SUBTRACT -> PulseCounter.upDown(filteredA, filteredB, edge, top);
    };
  }

  /** The device counts on the rising voltage, and an NPN sensor pulls the voltage down. */
  private static Edge edge(Settings settings) {
    return settings.is(PNP_INPUTS) ? Edge.ACTIVATION : Edge.RELEASE;
  }

  /** Returns the counts since the last call, or drops them and returns 0. */
  long take(boolean counting) {
    PulseCounter overspeed = unfiltered == null ? pulses : unfiltered;
    long before = overspeed.missed();
    long counts = pulses.take();
    if (unfiltered != null) {
      unfiltered.take();
    }
    if (!counting) {
      return 0;
    }
    missed += overspeed.missed() - before;
    return counts;
  }

  long next(long up, long down) {
    return pulses.next(up, down);
  }

  /** Returns how many counts have come faster than the top speed. */
  public long missed() {
    return missed;
  }

  /** Returns the terminals' levels as the register has them. */
  int bits() {
    return Block.bit(0, reset.isActive())
        | Block.bit(1, inhibit.isActive())
        | Block.bit(2, unfilteredA.isActive())
        | Block.bit(3, unfilteredB.isActive());
  }
}
