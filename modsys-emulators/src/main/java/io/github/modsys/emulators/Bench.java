package io.github.modsys.emulators;

import java.time.Duration;
import java.util.List;

/** One clock for any number of emulated devices and lines. */
public final class Bench {
  private final EventQueue time = new EventQueue();

  /** Creates a bench whose time moves only by {@link #advance} and by exchanges. */
  public Bench() {}

  /** Puts a part on this bench, unless it is there already, and returns it. */
  public <P extends Part> P add(P part) {
    time.run(() -> part.attachTo(time));
    return part;
  }

  /** Puts the devices on this bench and on a new line. */
  public VirtualLine line(Emulator... devices) {
    Wire wire = new Wire(time, List.of(devices));
    for (Emulator device : devices) {
      add(device).wire = wire;
    }
    return new VirtualLine(time, wire);
  }

  /** Returns how much of the bench's time has passed. */
  public Duration elapsed() {
    return Duration.ofNanos(time.now());
  }

  /** Lets time pass. */
  public void advance(Duration duration) {
    time.refuseInsideEvent("advance");
    long end = time.now() + duration.toNanos();
    try {
      time.await(() -> end);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("advance was interrupted", e);
    }
  }
}
