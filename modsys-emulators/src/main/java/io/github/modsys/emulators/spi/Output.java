package io.github.modsys.emulators.spi;

import io.github.modsys.emulators.Signal;
import io.github.modsys.emulators.signal.Net;

/** An output, as the part that owns it sees it. Set it only from its {@link Circuit}'s code. */
public final class Output {
  private final Circuit circuit;
  private final Net net;
  private boolean on;

  Output(Circuit circuit, Net net) {
    this.circuit = circuit;
    this.net = net;
  }

  /**
   * Switches the output. What is wired to it sees every change, at the same instant but after the
   * part has settled.
   */
  public void set(boolean level) {
    if (level != on) {
      on = level;
      circuit.publish(net, level);
    }
  }

  /** Returns what was last set. */
  public boolean isOn() {
    return on;
  }

  /** Returns the signal that users see. */
  public Signal signal() {
    return net;
  }
}
