package io.github.modsys.emulators.spi;

import io.github.modsys.emulators.signal.Edges;
import io.github.modsys.emulators.signal.Net;
import io.github.modsys.emulators.signal.Train;
import io.github.modsys.spi.Ranges;

/**
 * What a part has seen of one input, up to the instant that its {@link Circuit} has reached. Use it
 * only from the circuit's code. Instants are nanoseconds.
 */
public final class Probe {
  private final Circuit circuit;
  private final Net net;
  private long filter;
  private Edges planned = Edges.NONE;
  private long beforePlan;
  private long seen;
  private long next = Circuit.NEVER;
  private long lastEdge = Train.LONG_AGO;
  private long edgeBefore = Train.LONG_AGO;

  Probe(Circuit circuit, Net net) {
    this.circuit = circuit;
    this.net = net;
  }

  /**
   * Makes the probe accept a level only after it has lasted this long. Shorter levels are lost, and
   * the others are seen that much later. The default is 0.
   */
  public void setFilter(long nanos) {
    Ranges.check("a filter's time in nanoseconds", nanos, 0, 3_600_000_000_000L);
    circuit.run(
        () -> {
          filter = nanos;
          plan();
        });
  }

  /** Tells whether the input is active. */
  public boolean isActive() {
    return seen % 2 == 1;
  }

  /** Returns how often the input has become active since the part was created. */
  public long activations() {
    return (seen + 1) / 2;
  }

  /** Returns when the input last became active; far below zero if it never has. */
  public long lastActivation() {
    return isActive() ? lastEdge : edgeBefore;
  }

  /** Returns when the input last stopped being active; far below zero if it never has. */
  public long lastRelease() {
    return isActive() ? edgeBefore : lastEdge;
  }

  /**
   * Returns when the level will next change, as far as is known, or {@link Circuit#NEVER}. A part
   * that acts on the level includes this in what {@link Circuit.Behaviour#settle} returns.
   */
  public long nextEdge() {
    return next;
  }

  /** Returns when the input will next become active, or {@link Circuit#NEVER}. */
  public long nextActivation() {
    return isActive() ? timeOf(seen + 2) : next;
  }

  void plan() {
    planned = Edges.through(net, circuit.now(), isActive(), filter);
    beforePlan = seen;
    next = planned.timeOf(1);
  }

  void passOne() {
    pass(seen + 1);
  }

  void passUntil(long instant) {
    if (next <= instant) {
      pass(beforePlan + planned.until(instant));
    }
  }

  private void pass(long edge) {
    boolean single = edge == seen + 1;
    edgeBefore = single ? lastEdge : timeOf(edge - 1);
    lastEdge = single ? next : timeOf(edge);
    seen = edge;
    next = timeOf(edge + 1);
  }

  /** Returns how many edges have been seen. They are numbered from 1; the odd ones activate. */
  long seen() {
    return seen;
  }

  long timeOf(long edge) {
    if (edge <= beforePlan) {
      throw new IllegalStateException("a pulse counter must be read each time its part settles");
    }
    return planned.timeOf(edge - beforePlan);
  }

  boolean isRegular(long edge) {
    return planned.isRegular(edge - beforePlan);
  }

  Edges planned() {
    return planned;
  }
}
