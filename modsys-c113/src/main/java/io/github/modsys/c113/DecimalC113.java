package io.github.modsys.c113;

import io.github.modsys.Device;
import io.github.modsys.Identity;
import io.github.modsys.Point;
import io.github.modsys.Pollable;
import io.github.modsys.Reading;
import java.math.BigDecimal;

/**
 * A {@link C113} with its decimals stated. It takes and returns only {@link BigDecimal}, so that 12
 * can never mean 1.2. A value that is too fine is refused, never rounded. Thread-safe.
 */
public final class DecimalC113 implements Pollable<C113Status<BigDecimal>> {
  private final C113 tachometer;
  private final Point scale;

  DecimalC113(C113 tachometer, int decimals) {
    this.tachometer = tachometer;
    this.scale = C113.presetPoint(decimals);
  }

  /** As {@link C113#identity}. */
  public Identity identity() {
    return tachometer.identity();
  }

  /** As {@link C113#value}. */
  public BigDecimal value() {
    return scale.fromDigits(tachometer.value());
  }

  /** As {@link C113#preset}. */
  public BigDecimal preset() {
    return scale.fromDigits(tachometer.preset());
  }

  /** As {@link C113#status}. */
  public C113Status<BigDecimal> status() {
    return tachometer.status().map(scale::fromDigits);
  }

  /** As {@link C113#setPreset}. */
  public void setPreset(BigDecimal value) {
    tachometer.setPreset(Math.toIntExact(scale.toDigits(value)), scale.decimals());
  }

  /** As {@link C113#restart}. */
  public void restart() {
    tachometer.restart();
  }

  /** Returns this tachometer as a {@link Device}, with these decimals. */
  @Override
  public Device asDevice() {
    return tachometer.asDevice(scale.decimals());
  }

  @Override
  public C113Status<BigDecimal> statusIn(Reading reading) {
    return tachometer.statusIn(reading).map(scale::fromDigits);
  }

  @Override
  public String toString() {
    return tachometer + ", decimals=" + scale.decimals();
  }
}
