package io.github.modsys.emulators;

import io.github.modsys.emulators.signal.Net;
import io.github.modsys.emulators.signal.Train;
import io.github.modsys.spi.Ranges;

/**
 * An incremental encoder: two channels in quadrature and a mark once a turn. Forwards, A leads B.
 * It starts at rest on its mark, midway between two edges, and changes speed or direction at once
 * without losing its place. Rates are pulses of one channel a second, up to 1 MHz either way.
 *
 * <pre>{@code
 * Encoder encoder = bench.add(new Encoder(100));
 * encoder.a().drives(fake.inputA());
 * encoder.b().drives(fake.inputB());
 * encoder.run(2_000);
 * }</pre>
 */
public final class Encoder extends Part {
  /** The phase of one step, from an edge of one channel to the next edge of the other. */
  private static final long STEP = Train.PERIOD / 4;

  private final long stepsPerTurn;
  private final Net a = new Net(timeline(), "encoder channel A");
  private final Net b = new Net(timeline(), "encoder channel B");
  private final Net z = new Net(timeline(), "encoder mark Z");

  // Where the present motion began: the whole steps, and the phase from there to the next step.
  private long origin;
  private long phaseInStep = STEP / 2;
  private Train steps = Train.NONE;
  private double hertz;

  /**
   * Creates an encoder at rest.
   *
   * @param pulsesPerTurn 1 to 25,000
   */
  public Encoder(int pulsesPerTurn) {
    stepsPerTurn = 4L * Ranges.check("pulses per turn", pulsesPerTurn, 1, 25_000);
    z.restAt(true);
  }

  /** Returns channel A. */
  public Signal a() {
    return a;
  }

  /** Returns channel B. */
  public Signal b() {
    return b;
  }

  /** Returns the mark, which is active for a quarter of a pulse in each turn. */
  public Signal z() {
    return z;
  }

  /** Turns until told otherwise: forwards at a positive rate, backwards at a negative one. */
  public void run(double hertz) {
    Ranges.check("the rate in hertz", hertz, -Train.TOP_HERTZ, Train.TOP_HERTZ);
    timeline().run(() -> turn(hertz, Train.ENDLESS));
  }

  /**
   * Turns by so many pulses from where it is, and stops.
   *
   * @param pulses negative for backwards
   * @param hertz a positive rate
   */
  public void move(long pulses, double hertz) {
    Ranges.check("the number of pulses", pulses, -Train.MOST_PULSES, Train.MOST_PULSES);
    Ranges.check("the rate in hertz", hertz, 0.000_01, Train.TOP_HERTZ);
    timeline().run(() -> turn(Long.signum(pulses) * hertz, 4 * Math.abs(pulses)));
  }

  /** Turns the other way at the present rate, until told otherwise. */
  public void reverse() {
    timeline().run(() -> turn(-rate(), Train.ENDLESS));
  }

  /** Stops where it is. */
  public void stop() {
    run(0);
  }

  /** Returns the present rate in hertz: negative backwards, 0 at rest. */
  public double rate() {
    return timeline().call(() -> stepsMade() < steps.edges() ? hertz : 0);
  }

  /** Returns the pulses turned forwards less those turned backwards, to a quarter of a pulse. */
  public double position() {
    return timeline().call(() -> (double) step() / 4);
  }

  /** Returns the instant at which a {@link #move} makes its last step. Needs the bench's lock. */
  long endOfMove() {
    return steps.edges() == 0 ? timeline().now() : steps.timeOf(steps.edges());
  }

  private long stepsMade() {
    return steps.edges() == 0 ? 0 : steps.edgesUntil(timeline().now());
  }

  private long step() {
    return hertz < 0 ? origin - stepsMade() : origin + stepsMade();
  }

  private void turn(double rate, long count) {
    long speed = rate == 0 ? 0 : Train.speedOf(Math.abs(rate));
    long now = timeline().now();
    if (stepsMade() < steps.edges()) {
      long missing = steps.phaseAhead(now);
      phaseInStep = hertz < 0 ? missing : STEP - missing;
    }
    origin = step();
    hertz = rate;
    // An encoder that reverses exactly on an edge crosses that edge again a nanosecond later.
    long ahead = rate < 0 ? phaseInStep : STEP - phaseInStep;
    steps = speed == 0 ? Train.NONE : new Train(now, speed, 2 * STEP, ahead, ahead + STEP, count);
    drive(a, 4, 1, 2);
    drive(b, 4, 2, 2);
    drive(z, stepsPerTurn, 0, 1);
  }

  /** Plans a signal that is active for {@code width} steps from {@code from}, in each period. */
  private void drive(Net net, long period, long from, long width) {
    long place = Math.floorMod(origin - from, period);
    boolean active = place < width;
    if (steps.edges() == 0) {
      net.carry(active, Train.NONE);
      return;
    }
    long forwards = active ? width - place : period - place;
    long backwards = active ? place + 1 : place - width + 1;
    long firstStep = hertz < 0 ? backwards : forwards;
    long secondStep = firstStep + (active ? period - width : width);
    long edges =
        steps.edges() == Train.ENDLESS
            ? Train.ENDLESS
            : timesWithinMove(firstStep, period) + timesWithinMove(secondStep, period);
    net.carry(
        active,
        new Train(
            steps.start(),
            steps.speed(),
            period * STEP,
            steps.first() + (firstStep - 1) * STEP,
            steps.first() + (secondStep - 1) * STEP,
            edges));
  }

  private long timesWithinMove(long step, long period) {
    return Math.floorDiv(steps.edges() - step, period) + 1;
  }

  @Override
  public String toString() {
    return timeline()
        .call(
            () ->
                "encoder at %s pulses, %s Hz"
                    .formatted(Ranges.text(position()), Ranges.text(rate())));
  }
}
