package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;

/** A serial line on a {@link Bench}, seen from the master's end. */
public final class VirtualLine implements Link {
  private final EventQueue time;
  private final Wire wire;

  VirtualLine(EventQueue time, Wire wire) {
    this.time = time;
    this.wire = wire;
  }

  @Override
  public String name() {
    return "virtual line";
  }

  @Override
  public void open() {}

  @Override
  public void setFormat(LineFormat format) {
    time.run(() -> wire.format = format);
  }

  @Override
  public void write(byte[] bytes) {
    time.run(() -> wire.send(bytes.clone()));
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    time.await(() -> Math.min(deadline, wire.nextByte()));
    return time.call(() -> wire.take(into));
  }

  @Override
  public void close() {}

  @Override
  public long nanoTime() {
    return time.now();
  }

  @Override
  public void sleepUntil(long deadline) throws InterruptedException {
    time.await(() -> deadline);
  }
}
