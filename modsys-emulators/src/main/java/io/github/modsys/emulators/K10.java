package io.github.modsys.emulators;

import io.github.modsys.spi.Ranges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * The timers and counters of a K10 PLC, to be wired to other parts as a machine's control would be.
 * It has no serial port. It is safe from any thread.
 *
 * <pre>{@code
 * K10 plc = bench.add(new K10());
 * K10Block batch = plc.ctu(20);
 * fake.relay1().drives(batch.input());
 * batch.output().onActivate(encoder::stop);
 * }</pre>
 *
 * <p>A preset is 0 to 65535, given directly or as a {@link DataRegister}.
 */
public final class K10 extends Part {
  static final int TOP = 65_535;

  private static final int FIRST_FAST_TIMER = 192;

  private final int[] data = new int[1_024];
  private final List<K10Block> blocks = new ArrayList<>();

  /** One of the PLC's words. A block whose preset it is follows it at once. */
  public final class DataRegister {
    private final int number;

    private DataRegister(int number) {
      this.number = number;
    }

    /** Returns the word, which is 0 at first. */
    public int get() {
      return timeline().call(() -> data[number]);
    }

    /** Sets the word, 0 to 65535. */
    public void set(int value) {
      Ranges.check(toString(), value, 0, TOP);
      timeline()
          .run(
              () -> {
                // First count the pulses that came while the old preset was in force.
                blocks.forEach(K10Block::refresh);
                data[number] = value;
                blocks.forEach(K10Block::refresh);
              });
    }

    private IntSupplier on(K10 plc) {
      if (plc != K10.this) {
        throw new IllegalArgumentException(this + " belongs to another K10");
      }
      return this::get;
    }

    @Override
    public String toString() {
      return "D" + Integer.toString(10_000 + number).substring(1);
    }
  }

  /** Creates a PLC with no blocks. */
  public K10() {}

  /** Returns one of the registers D0000 to D1023. */
  public DataRegister dataRegister(int number) {
    Ranges.check("the number of a data register", number, 0, data.length - 1);
    return new DataRegister(number);
  }

  /**
   * Adds a timer that sums the time during which its input is on. Its output is on from the preset
   * until a reset.
   *
   * @param number 0 to 191 for steps of 100 ms, 192 to 255 for steps of 10 ms
   * @param preset in steps
   */
  public K10Block tmr(int number, int preset) {
    return timer(number, fixed(preset));
  }

  /** Adds a {@linkplain #tmr(int, int) timer} whose preset is a register. */
  public K10Block tmr(int number, DataRegister preset) {
    return timer(number, preset.on(this));
  }

  private K10Block timer(int number, IntSupplier preset) {
    Ranges.check("the number of a timer", number, 0, 255);
    long step = number < FIRST_FAST_TIMER ? 100_000_000 : 10_000_000;
    return add(() -> new K10Timer(timeline(), preset, step));
  }

  /** Adds a counter of activations that stops at its preset, with its output on until a reset. */
  public K10Block ctu(int preset) {
    return counter(K10Counter.Kind.CTU, fixed(preset));
  }

  /** Adds an {@linkplain #ctu(int) up-counter} whose preset is a register. */
  public K10Block ctu(DataRegister preset) {
    return counter(K10Counter.Kind.CTU, preset.on(this));
  }

  /** Adds a counter of activations from its preset down to 0, where its output turns on. */
  public K10Block ctd(int preset) {
    return counter(K10Counter.Kind.CTD, fixed(preset));
  }

  /** Adds a {@linkplain #ctd(int) down-counter} whose preset is a register. */
  public K10Block ctd(DataRegister preset) {
    return counter(K10Counter.Kind.CTD, preset.on(this));
  }

  /**
   * Adds a ring counter of activations. Its output is on at the preset, and the next pulse returns
   * it to 0.
   */
  public K10Block ctr(int preset) {
    return counter(K10Counter.Kind.CTR, fixed(preset));
  }

  /** Adds a {@linkplain #ctr(int) ring counter} whose preset is a register. */
  public K10Block ctr(DataRegister preset) {
    return counter(K10Counter.Kind.CTR, preset.on(this));
  }

  private K10Block counter(K10Counter.Kind kind, IntSupplier preset) {
    return add(() -> new K10Counter(timeline(), preset, kind));
  }

  /** Adds a counter with an input for each direction. */
  public K10UpDownCounter ctud(int preset) {
    return add(() -> new K10UpDownCounter(timeline(), fixed(preset)));
  }

  /** Adds an {@linkplain #ctud(int) up-and-down counter} whose preset is a register. */
  public K10UpDownCounter ctud(DataRegister preset) {
    return add(() -> new K10UpDownCounter(timeline(), preset.on(this)));
  }

  /** Adds a high-speed counter. */
  public K10HighSpeedCounter highSpeedCounter(K10HighSpeedCounter.Mode mode, int preset) {
    return highSpeed(mode, fixed(preset));
  }

  /** Adds a high-speed counter whose preset is a register. */
  public K10HighSpeedCounter highSpeedCounter(K10HighSpeedCounter.Mode mode, DataRegister preset) {
    return highSpeed(mode, preset.on(this));
  }

  private K10HighSpeedCounter highSpeed(K10HighSpeedCounter.Mode mode, IntSupplier preset) {
    Objects.requireNonNull(mode, "mode");
    return add(() -> new K10HighSpeedCounter(timeline(), preset, mode));
  }

  private static IntSupplier fixed(int preset) {
    Ranges.check("the preset of a K10 block", preset, 0, TOP);
    return () -> preset;
  }

  private <B extends K10Block> B add(Supplier<B> creation) {
    return timeline()
        .call(
            () -> {
              B block = creation.get();
              blocks.add(block);
              if (isAttached()) {
                block.start();
              } else {
                block.refresh();
              }
              return block;
            });
  }

  @Override
  protected void attached() {
    blocks.forEach(K10Block::start);
  }

  @Override
  public String toString() {
    return timeline().call(() -> "K10 " + blocks);
  }
}
