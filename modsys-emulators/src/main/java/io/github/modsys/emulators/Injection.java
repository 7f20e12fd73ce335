package io.github.modsys.emulators;

import io.github.modsys.emulators.wire.ArmedFault;

/** A {@link Fault} that has been injected into one line. */
public final class Injection {
  private final ArmedFault fault;
  private final Runnable healer;

  Injection(ArmedFault fault, Runnable healer) {
    this.fault = fault;
    this.healer = healer;
  }

  /** Returns how often the fault has happened, so that a test can tell that it did. */
  public long strikes() {
    return fault.strikes();
  }

  /** Ends this fault. Bytes that are on their way, late replies among them, still arrive. */
  public void heal() {
    healer.run();
  }

  @Override
  public String toString() {
    return fault.toString();
  }
}
