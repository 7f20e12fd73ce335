package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.emulators.modsystems.DeclaredMemory;
import io.github.modsys.emulators.modsystems.Memory;
import io.github.modsys.emulators.modsystems.Responder;
import io.github.modsys.spi.Ranges;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A device that speaks the ModSystems protocol. To emulate your own model, extend this class and
 * declare the model's values. The class provides the framing, the byte order, the five functions
 * and the exception replies.
 *
 * <p>Its public methods make a device differ from its manual, in the ways that a real one may.
 */
public abstract class ModSystemsEmulator extends Emulator {
  private final Responder responder = new Responder();
  private final DeclaredMemory declared;
  private final String model;
  private final int address;
  private final Parity usualParity;
  private volatile LineFormat format;

  /**
   * Creates a device with no values yet.
   *
   * @param model the name before the {@code @}, such as {@code c101}
   * @param address 1 to 255
   * @param reference the program reference in its identity, such as {@code 0xC101}
   */
  protected ModSystemsEmulator(String model, int address, LineFormat format, int reference) {
    Ranges.check("the address of a " + model.toUpperCase(Locale.ROOT), address, 1, 255);
    Ranges.check("the reference", reference, 0, 0xFFFF);
    this.model = model;
    this.address = address;
    this.format = format;
    usualParity = format.parity();
    declared = new DeclaredMemory(reference, this::restarted);
  }

  /**
   * Declares a value that the master can read. The bytes between and just after values read as A5.
   *
   * @param address of its lowest byte, 0 to 0xFFFF
   * @param bytes 1 to 4
   * @param getter is called with the bench's lock held
   * @throws IllegalArgumentException if it overlaps another value
   */
  protected final void readable(int address, int bytes, IntSupplier getter) {
    declare(address, bytes, getter, null);
  }

  /**
   * Declares a value as {@link #readable} does, which the master can also write.
   *
   * @param setter is given the whole new value, which has a sign only if it has four bytes
   */
  protected final void writable(int address, int bytes, IntSupplier getter, IntConsumer setter) {
    declare(address, bytes, getter, Objects.requireNonNull(setter, "setter"));
  }

  /** Called with the bench's lock held when the master orders a restart. Does nothing here. */
  protected void restarted() {}

  /** Makes the device speak another parity than its manual says. */
  public final void setParity(Parity parity) {
    LineFormat old = format;
    format = new LineFormat(old.baud(), old.dataBits(), parity, old.stopBits());
  }

  /** Sets the program reference in the identity, 0 to 0xFFFF. */
  public final void setReference(int reference) {
    Ranges.check("the reference", reference, 0, 0xFFFF);
    timeline()
        .run(
            () -> {
              responder.changeIdentity(Memory.REFERENCE, reference >> 8);
              responder.changeIdentity(Memory.REFERENCE + 1, reference);
            });
  }

  /** Sets the identity's count byte, 0 to 255. Sixteen bytes follow it all the same. */
  public final void setIdentityCountByte(int count) {
    Ranges.check("the count byte", count, 0, 255);
    timeline().run(() -> responder.changeIdentity(0, count));
  }

  /** Makes the device neither carry out nor answer a function, such as 0x11 or 0x16. */
  public final void ignoreFunction(int function) {
    disable(function, 0);
  }

  /** Makes the device answer a function with an exception of this code, 1 to 255. */
  public final void refuseFunction(int function, int code) {
    disable(function, Ranges.check("an exception code", code, 1, 255));
  }

  @Override
  public String name() {
    return model + "@" + address();
  }

  @Override
  public LineFormat format() {
    return format;
  }

  /** Returns the name, with {@code parity} and {@code checkmodel} where the device needs them. */
  @Override
  public String driverSpec() {
    Parity parity = format.parity();
    return name()
        + (parity == usualParity ? "" : ",parity=" + parity.name().toLowerCase(Locale.ROOT))
        + (timeline().call(() -> responder.showsItsModel(memory())) ? "" : ",checkmodel=false");
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return Responder.isFor(address(), frame);
  }

  @Override
  protected void receive(byte[] frame) {
    transmit(0, answer(frame));
  }

  /** Returns the address in force. Needs no lock. */
  int address() {
    return address;
  }

  /**
   * Returns the memory that the master reads and writes. The built-in models have memories of their
   * own.
   */
  Memory memory() {
    return declared;
  }

  final byte[] answer(byte[] frame) {
    return responder.answer(address(), frame, memory());
  }

  private void declare(int address, int bytes, IntSupplier getter, @Nullable IntConsumer setter) {
    Ranges.check("a value's address", address, 0, 0xFFFF);
    Ranges.check("a value's bytes", bytes, 1, 4);
    Objects.requireNonNull(getter, "getter");
    timeline().run(() -> declared.declare(address, bytes, getter, setter));
  }

  private void disable(int function, int code) {
    Ranges.check("a function code", function, 1, 127);
    timeline().run(() -> responder.disable(function, code));
  }
}
