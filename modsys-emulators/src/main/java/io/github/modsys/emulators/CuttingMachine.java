package io.github.modsys.emulators;

import io.github.modsys.emulators.signal.Terminal;
import io.github.modsys.emulators.signal.Train;
import io.github.modsys.spi.Ranges;
import java.util.ArrayList;
import java.util.List;

/**
 * A machine for testing a control program: a feed, a measuring wheel and a knife. It knows the true
 * length of each piece, to one pulse of the wheel, whatever a counter has counted.
 *
 * <pre>{@code
 * CuttingMachine machine = bench.add(new CuttingMachine(100, 1.0, 0.03));
 * machine.wheelA().drives(fake.inputA());
 * fake.relay2().drives(machine.motor());
 * fake.relay1().drives(machine.knife());
 * }</pre>
 *
 * <p>The cloth never ends and never slips. The machine is safe from any thread.
 */
public final class CuttingMachine extends Part {
  private final Encoder wheel = new Encoder(1);
  private final Input motor = new Terminal(timeline(), "the machine's motor");
  private final Input knife = new Terminal(timeline(), "the machine's knife");
  private final List<Double> pieces = new ArrayList<>();
  private final double pulsesPerMetre;
  private final double hertz;
  private final long coastPulses;

  private long pulsesAtLastCut;

  /**
   * Creates a machine that stands still, with no cloth beyond the knife.
   *
   * @param pulsesPerMetre the pulses of one channel of the wheel, 1 to 1,000,000
   * @param metresPerSecond the speed of the feed, which must give 1 to 1,000,000 pulses a second
   * @param coastMetres how far the cloth runs on after the motor stops, 0 to 100
   */
  public CuttingMachine(double pulsesPerMetre, double metresPerSecond, double coastMetres) {
    this.pulsesPerMetre = Ranges.check("the pulses per metre", pulsesPerMetre, 1, 1_000_000);
    hertz =
        Ranges.check("the pulses per second", pulsesPerMetre * metresPerSecond, 1, Train.TOP_HERTZ);
    coastPulses =
        Math.round(pulsesPerMetre * Ranges.check("the coast in metres", coastMetres, 0, 100));
  }

  /**
   * Returns the input that runs the feed while it is active. The feed starts at full speed, and
   * coasts at half of it.
   */
  public Input motor() {
    return motor;
  }

  /**
   * Returns the input that cuts once each time that it becomes active. If the cloth is coasting,
   * the knife waits until it stands still. If the motor starts again meanwhile, the knife cuts when
   * the coast would have ended. The cut takes no time.
   */
  public Input knife() {
    return knife;
  }

  /** Returns the wheel's pulses. */
  public Signal wheelA() {
    return wheel.a();
  }

  /** Returns the wheel's second channel, for a counter that counts in quadrature. */
  public Signal wheelB() {
    return wheel.b();
  }

  /** Returns the lengths of the pieces in metres, oldest first. An empty cut makes no piece. */
  public List<Double> pieces() {
    return timeline().call(() -> List.copyOf(pieces));
  }

  /** Returns the metres that have been fed since the last cut. */
  public double uncut() {
    return timeline().call(() -> (pulses() - pulsesAtLastCut) / pulsesPerMetre);
  }

  /** Tells whether the cloth moves, by the motor or by coasting. */
  public boolean isMoving() {
    return wheel.rate() != 0;
  }

  @Override
  protected void attached() {
    wheel.attachTo(timeline());
    motor.onActivate(() -> wheel.run(hertz));
    motor.onRelease(() -> wheel.move(coastPulses, hertz / 2));
    // One count may switch both the motor and the knife, in either order. So wait for both.
    knife.onActivate(() -> timeline().at(timeline().now() + 1, this::lowerKnife));
  }

  @Override
  public String toString() {
    return timeline()
        .call(
            () ->
                "cutting machine: %d pieces, %s m uncut, %s"
                    .formatted(
                        pieces.size(), Ranges.text(uncut()), isMoving() ? "moving" : "at rest"));
  }

  private void lowerKnife() {
    timeline().at(motor.isActive() ? timeline().now() : wheel.endOfMove(), this::cut);
  }

  private void cut() {
    if (uncut() > 0) {
      pieces.add(uncut());
      pulsesAtLastCut = pulses();
    }
  }

  /**
   * A pulse that has begun counts as whole, so it does not matter on which edge a device counts.
   */
  private long pulses() {
    return (long) Math.ceil(wheel.position());
  }
}
