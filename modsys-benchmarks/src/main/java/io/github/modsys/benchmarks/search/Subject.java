package io.github.modsys.benchmarks.search;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.Bus;
import io.github.modsys.emulators.Emulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * A driver, its emulator, and the calls that the search makes. {@link Subjects} has the list.
 *
 * @param <E> the emulator
 * @param <D> the driver
 */
public final class Subject<E extends Emulator, D> {
  /** A call that returns a value. */
  interface Read<D> {
    long from(D driver) throws ModbusException;
  }

  /** A call that writes a value. */
  interface Write<D> {
    void to(D driver, int value) throws ModbusException;
  }

  /** A value as the emulator holds it. */
  record Value<E>(ToLongFunction<E> get, ObjIntConsumer<E> set) {}

  /**
   * One call.
   *
   * @param value the place in {@link #values} of what the call returns or writes
   * @param changes counts how often the call's change has happened, and is 0 for a read
   */
  record Call<E, D>(String name, Kind kind, int value, Read<D> run, ToLongFunction<E> changes) {}

  enum Kind {
    READ,
    WRITE,
    RESET
  }

  /** What every write writes. It is none of the values that a call begins with. */
  static final int WRITTEN = 7_777;

  final Supplier<E> emulator;
  final Function<Bus, D> driver;
  final List<Value<E>> values = new ArrayList<>();
  final List<Call<E, D>> calls = new ArrayList<>();
  Predicate<E> holdsKey = unused -> false;

  /** In nanoseconds, or 0 for no limit. */
  long longestDelay;

  private final String name;

  Subject(String name, Supplier<E> emulator, Function<Bus, D> driver) {
    this.name = name;
    this.emulator = emulator;
    this.driver = driver;
  }

  /** Adds a value and the call that reads it. Give two whose replies have the same length. */
  Subject<E, D> reads(String value, Read<D> read, ToLongFunction<E> get, ObjIntConsumer<E> set) {
    values.add(new Value<>(get, set));
    return add("read " + value, Kind.READ, read, unused -> 0);
  }

  /** Adds a call that writes the value which was added last. */
  Subject<E, D> writes(Write<D> write) {
    ToLongFunction<E> get = values.get(values.size() - 1).get();
    Read<D> run =
        driver -> {
          write.to(driver, WRITTEN);
          return WRITTEN;
        };
    return add("write", Kind.WRITE, run, device -> get.applyAsLong(device) == WRITTEN ? 1 : 0);
  }

  /** Adds a call that resets the value which was added last, and returns what it was before. */
  Subject<E, D> resets(Read<D> reset, ToLongFunction<E> resets) {
    return add("reset", Kind.RESET, reset, resets);
  }

  /** Tells how to see that a call has left a key held, which the next call then meets. */
  Subject<E, D> holdsKey(Predicate<E> test) {
    holdsKey = test;
    return this;
  }

  /** Limits how late a reply can be, for a driver that has no fence. */
  Subject<E, D> withstandsDelaysUpTo(Duration delay) {
    longestDelay = delay.toNanos();
    return this;
  }

  @Override
  public String toString() {
    return name;
  }

  private Subject<E, D> add(String call, Kind kind, Read<D> run, ToLongFunction<E> changes) {
    calls.add(new Call<>(call, kind, values.size() - 1, run, changes));
    return this;
  }
}
