package io.github.modsys.p211;

import static io.github.modsys.p211.P211Registers.PRESET_1;
import static io.github.modsys.p211.P211Registers.PRESET_2;

import io.github.modsys.Device;
import io.github.modsys.Identity;
import io.github.modsys.Point;
import io.github.modsys.Pollable;
import io.github.modsys.Reading;
import io.github.modsys.ResetResult;
import java.math.BigDecimal;

/**
 * A {@link P211} with its decimals stated. It takes and returns only {@link BigDecimal}, so that 12
 * can never mean 0.12. A value that is too fine is refused, never rounded. Thread-safe.
 */
public final class DecimalP211 implements Pollable<P211Status<BigDecimal>> {
  private final P211 counter;
  private final int decimals;
  private final Point preset1;
  private final Point preset2;

  DecimalP211(P211 counter, int decimals) {
    this.counter = counter;
    this.decimals = decimals;
    this.preset1 = counter.preset(PRESET_1, decimals);
    this.preset2 = counter.preset(PRESET_2, decimals);
  }

  /** As {@link P211#identity}. */
  public Identity identity() {
    return counter.identity();
  }

  /** As {@link P211#count}. */
  public BigDecimal count() {
    return scaled(counter.count());
  }

  /** As {@link P211#preset1}. */
  public BigDecimal preset1() {
    return scaled(counter.preset1());
  }

  /** As {@link P211#preset2}. */
  public BigDecimal preset2() {
    return scaled(counter.preset2());
  }

  /** As {@link P211#presets}. */
  public P211Presets<BigDecimal> presets() {
    return counter.presets().map(this::scaled);
  }

  /** As {@link P211#status}. */
  public P211Status<BigDecimal> status() {
    return counter.status().map(this::scaled);
  }

  /** As {@link P211#snapshot}. */
  public P211Snapshot<BigDecimal> snapshot() {
    return counter.snapshot().map(this::scaled);
  }

  /** As {@link P211#snapshotIn}. */
  public P211Snapshot<BigDecimal> snapshotIn(Reading reading) {
    return counter.snapshotIn(reading).map(this::scaled);
  }

  /** As {@link P211#setPreset1}. */
  public void setPreset1(BigDecimal value) {
    counter.write(decimals, PRESET_1.to(digits(preset1, value)));
  }

  /** As {@link P211#setPreset2}. */
  public void setPreset2(BigDecimal value) {
    counter.write(decimals, PRESET_2.to(digits(preset2, value)));
  }

  /** As {@link P211#setPresets}. */
  public void setPresets(BigDecimal first, BigDecimal second) {
    counter.write(
        decimals, PRESET_1.to(digits(preset1, first)), PRESET_2.to(digits(preset2, second)));
  }

  /**
   * As {@link P211#reset}. Read its warning first: a reset can start a machine that no preset
   * stops.
   */
  public ResetResult<BigDecimal> reset() {
    return counter.reset().map(this::scaled);
  }

  /** As {@link P211#releaseKey}. */
  public void releaseKey() {
    counter.releaseKey();
  }

  /** As {@link P211#restart}. */
  public void restart() {
    counter.restart();
  }

  /** Returns this counter as a {@link Device}, with these decimals. */
  @Override
  public Device asDevice() {
    return counter.asDevice(decimals);
  }

  @Override
  public P211Status<BigDecimal> statusIn(Reading reading) {
    return counter.statusIn(reading).map(this::scaled);
  }

  @Override
  public String toString() {
    return counter + ", decimals=" + decimals;
  }

  private BigDecimal scaled(int digits) {
    return BigDecimal.valueOf(digits, decimals);
  }

  private static int digits(Point preset, BigDecimal value) {
    return Math.toIntExact(preset.toDigits(value));
  }
}
