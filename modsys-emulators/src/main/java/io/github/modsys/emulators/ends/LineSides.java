package io.github.modsys.emulators.ends;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.wire.Carried;
import io.github.modsys.emulators.wire.MasterSide;

/** Joins a bridge to a virtual line. A subclass joins it to its client. */
abstract class LineSides implements TcpBridge.Sides {
  private final EventQueue clock;
  private final MasterSide line;

  LineSides(EventQueue clock, MasterSide line) {
    this.clock = clock;
    this.line = line;
  }

  @Override
  public final long now() {
    return clock.now();
  }

  @Override
  public final LineFormat format() {
    return line.format();
  }

  @Override
  public final void setFormat(LineFormat format) {
    line.received.setFormat(format);
    line.received.setCarried(Carried.FORMAT);
  }

  @Override
  public final void toLine(byte[] bytes) {
    line.send(bytes);
  }
}
