package io.github.modsys;

import io.github.modsys.WritableRegister.Assignment;
import io.github.modsys.common.Bytes;
import io.github.modsys.listening.ValueWait;
import io.github.modsys.modsystems.Advice;
import io.github.modsys.modsystems.Bit;
import io.github.modsys.modsystems.Conversation;
import io.github.modsys.modsystems.KeyPress;
import io.github.modsys.modsystems.Profile;
import io.github.modsys.modsystems.Question;
import io.github.modsys.modsystems.ReadPlan;
import io.github.modsys.modsystems.ResetEvidence;
import io.github.modsys.modsystems.Span;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.modsystems.codec.Request;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Reads and writes any ModSystems device by its memory addresses. The drivers are built on it, and
 * it also serves models that have no driver. Thread-safe. Each call is one turn of the bus. Other
 * calls may use the line between its tries, as long as it has changed nothing.
 *
 * <p>Reads and plain writes are retried. A call that fails after a change may have reached the
 * device throws {@link OutcomeUnknownException}, with the failure as its cause.
 */
public final class ModSystemsDevice {
  private static final int MOST_BYTES_WRITTEN = 246;
  private static final int MOST_PLANS = 64;

  /** The start-up text shows for a second. The rest allows for the frame and a margin. */
  private static final Duration START_UP = Duration.ofMillis(1_200);

  private final Bus bus;
  private final Profile profile;
  private final Map<Register<?, ?>, UnaryOperator<Object>> interpreters;

  /** A cache. Its key is a register or a list of registers. */
  private final Map<Object, ReadPlan> plans = new ConcurrentHashMap<>();

  private ModSystemsDevice(
      Bus bus, Profile profile, Map<Register<?, ?>, UnaryOperator<Object>> interpreters) {
    this.interpreters = interpreters;
    this.bus = bus;
    this.profile = profile;
  }

  /** Returns whatever device is at an address, 1 to 255, and speaks this format. Sends nothing. */
  public static ModSystemsDevice on(Bus bus, int address, LineFormat format) {
    return builder(bus, address, format).build();
  }

  /** Begins a device whose model is known, as a driver does. */
  public static Builder builder(Bus bus, int address, LineFormat format) {
    return new Builder(bus, Ranges.check("a ModSystems address", address, 1, 255), format);
  }

  /** Returns the bus. */
  public Bus bus() {
    return bus;
  }

  /** Returns the address on the line. */
  public int address() {
    return profile.address();
  }

  /** Returns the speed and parity that it speaks. */
  public LineFormat format() {
    return profile.format();
  }

  /** Returns this device under another model's name, in messages and statistics. */
  public ModSystemsDevice withModel(String model) {
    return new ModSystemsDevice(bus, profile.named(model + "@" + address()), interpreters);
  }

  /** Asks the device what it is. */
  public Identity identity() {
    return new Identity(call("read identity", Conversation::identity));
  }

  /** Reads one register. */
  public <T> T read(Register<?, T> register) {
    if (bus.listensOnly()) {
      return awaitOtherMaster(List.of(register)).get(register);
    }
    ReadPlan plan = plan(register);
    return decode(register, plan, call(plan.operation(), plan));
  }

  /**
   * Reads several registers in the least time on the wire. Those that are at most 18 unused bytes
   * apart come from one exchange, and so from one instant, up to 250 bytes in all.
   */
  public RegisterValues read(List<? extends Register<?, ?>> registers) {
    List<Register<?, ?>> all = List.copyOf(registers);
    return read(all, plan(all).operation());
  }

  /**
   * As {@link #read(List)}, for a driver whose caller did not name the registers.
   *
   * @param operation what the caller asked for, such as {@code read status}, for error messages
   */
  public RegisterValues read(List<? extends Register<?, ?>> registers, String operation) {
    List<Register<?, ?>> all = List.copyOf(registers);
    if (bus.listensOnly()) {
      return awaitOtherMaster(all);
    }
    ReadPlan plan = plan(all);
    return decode(all, plan, call(operation, plan));
  }

  /**
   * Returns the values of those registers that lie whole within a read which another master made of
   * this device.
   *
   * @throws WrongDeviceException if the exchange gave the identity of another model
   */
  public Map<Register<?, ?>, Object> valuesIn(
      Exchange exchange, Collection<? extends Register<?, ?>> registers) {
    Map<Register<?, ?>, Object> values = new LinkedHashMap<>();
    if (exchange.address() != address()) {
      return values;
    }
    exchange.identity().ifPresent(this::refuseOtherModel);
    if (exchange.function() == Codec.READ && exchange.data().isPresent()) {
      byte[] data = exchange.data().get();
      for (Register<?, ?> register : registers) {
        int offset = register.address() - exchange.start().orElseThrow();
        if (offset >= 0 && offset + register.bytes() <= data.length) {
          long bits = 0;
          for (int i = register.bytes() - 1; i >= 0; i--) {
            bits =
                bits << 8 | (data[(offset + i) ^ 1] & 0xFF); // Each pair travels high byte first.
          }
          values.put(register, decode(register, bits));
        }
      }
    }
    return values;
  }

  /** Reads 1 to 250 bytes of memory, and returns them in the order of their addresses. */
  public byte[] read(int start, int length) {
    checkSpan(start, length, Span.MOST_BYTES);
    Question request = new Question(new Span(start, start + length).request(address()));
    Bytes memory = call("read " + Register.hex(start), conversation -> conversation.read(request));
    return Arrays.copyOf(memory.toArray(), length);
  }

  /** Writes one register, and reads it back as {@link #write(List)} does. */
  public <T> void write(WritableRegister<?, T> register, T value) {
    write(List.of(register.to(value)));
  }

  /**
   * Writes registers in one exchange, and reads them back. They must follow one another without a
   * gap, and a bit must come alone.
   *
   * @throws DeviceRefusedException if the device then holds another value
   */
  public void write(List<Assignment> assignments) {
    List<Assignment> sorted = new ArrayList<>(assignments);
    sorted.sort(Comparator.comparingInt(assignment -> assignment.register.address()));
    Consumer<Conversation> writing = writing(sorted);
    List<Register<?, ?>> registers = new ArrayList<>();
    sorted.forEach(assignment -> registers.add(assignment.register));
    String operation = sorted.stream().map(String::valueOf).collect(Collectors.joining(", "));
    run(
        "write " + operation,
        conversation -> {
          writing.accept(conversation);
          ReadPlan plan = plan(List.copyOf(registers));
          checkKept(sorted, decode(registers, plan, plan.apply(conversation)), operation);
        });
  }

  private void checkKept(List<Assignment> sorted, RegisterValues held, String operation) {
    if (!sorted.stream().allMatch(each -> each.value.equals(held.get(each.register)))) {
      String holds =
          sorted.stream()
              .map(each -> each.show(held.get(each.register)))
              .collect(Collectors.joining(", "));
      throw DeviceRefusedException.notKept(
          ("%s acknowledged \"write %s\" but holds %s. Check that nobody is editing on its panel,"
                  + " and that the panel shows the count.")
              .formatted(this, operation, holds));
    }
  }

  /**
   * Writes 1 to 246 bytes of memory, given in the order of their addresses, without reading them
   * back. It is retried, so use {@link #maskWrite} for a bit that triggers something.
   */
  public void write(int start, byte[] memory) {
    checkSpan(start, memory.length, MOST_BYTES_WRITTEN);
    Request.Write request = new Request.Write(address(), start, Bytes.of(memory));
    run("write " + Register.hex(start), conversation -> conversation.write(request));
  }

  /**
   * Turns the two bytes at an address into {@code (old & and) | (or & ~and)}, where the byte at the
   * address is the low one. Never retried.
   */
  public void maskWrite(int start, int and, int or) {
    checkSpan(start, 2, 2);
    Ranges.check("the AND mask", and, 0, 0xFFFF);
    Ranges.check("the OR mask", or, 0, 0xFFFF);
    Request.MaskWrite request = new Request.MaskWrite(address(), start, and, or);
    run("mask write " + Register.hex(start), conversation -> conversation.writeOnce(request));
  }

  /**
   * Presses the reset key through its bit, once, holds it for up to a second, and releases it, also
   * after a failure. Until the release is confirmed, each later call and closing the bus send it
   * again. No frame listener is called between press and release.
   *
   * @param count the register to read before and after
   * @throws OutcomeUnknownException if anything fails once the press has been sent
   * @throws PortException with nothing pressed, once the JVM has begun to exit
   */
  public <T> ResetResult<T> reset(Register<?, Boolean> key, Duration hold, Register<?, T> count) {
    Ranges.check("the time that a key is held", hold, Duration.ZERO, Duration.ofSeconds(1));
    return call(
        "reset",
        conversation -> {
          KeyPress press = new KeyPress(conversation, bus.line(), bit(key));
          List<T> counts = new ArrayList<>();
          LongSupplier reading =
              () -> {
                counts.add(decode(count, plan(count), plan(count).apply(conversation)));
                return counts.get(counts.size() - 1) instanceof Number n ? n.longValue() : 0;
              };
          ResetEvidence evidence = new ResetEvidence(conversation.turn(), reading);
          press.holdFor(hold);
          boolean confirmed = evidence.shownBy(reading.getAsLong());
          List<Warning> warnings = new ArrayList<>();
          if (!confirmed) {
            warnings.add(Warning.of(Advice.unconfirmedReset()));
          }
          conversation.takeLongPress().map(Warning::of).ifPresent(warnings::add);
          return new ResetResult<>(counts.get(1), counts.get(2), confirmed, warnings);
        });
  }

  /**
   * Releases a key that is held, as when a process ended between press and release, and reads its
   * bit back. It is harmless if the key is up.
   *
   * @throws DeviceRefusedException if the bit is still set
   */
  public void releaseKey(Register<?, Boolean> key) {
    run("release key R", conversation -> KeyPress.letGo(conversation, bus.line(), bit(key)));
  }

  /**
   * Sends the restart command, which acts as a power cycle and is never answered. The next call to
   * this address waits until the device has started, and lets others use the line meanwhile.
   */
  public void restart() {
    run("restart", conversation -> conversation.restart(START_UP));
  }

  /** Returns a name such as {@code p211@240 on /dev/ttyUSB0}. */
  @Override
  public String toString() {
    return profile.name() + " on " + bus.name();
  }

  private Bit bit(Register<?, ?> register) {
    return new Bit(address(), register.address(), 1 << register.layout().lowestBit());
  }

  private Consumer<Conversation> writing(List<Assignment> sorted) {
    if (sorted.isEmpty()) {
      throw new IllegalArgumentException("there is nothing to write");
    }
    Assignment first = sorted.get(0);
    if (sorted.size() == 1 && first.value instanceof Boolean on) {
      return conversation -> conversation.write(bit(first.register), on);
    }
    int start = first.register.address();
    int length = sorted.stream().mapToInt(each -> each.register.bytes()).sum();
    checkSpan(start, length, MOST_BYTES_WRITTEN);
    byte[] memory = new byte[length];
    int at = 0;
    for (Assignment each : sorted) {
      if (each.register.address() != start + at || each.value instanceof Boolean) {
        throw new IllegalArgumentException(
            sorted
                + " cannot be written together: they must be whole bytes that follow each other");
      }
      for (int i = 0; i < each.register.bytes(); i++) {
        memory[at++] = (byte) (each.raw >> (8 * i));
      }
    }
    return conversation ->
        conversation.write(new Request.Write(address(), start, Bytes.of(memory)));
  }

  private ReadPlan plan(Register<?, ?> register) {
    ReadPlan known = plans.get(register);
    return known != null ? known : newPlan(register, List.of(register));
  }

  private ReadPlan plan(List<Register<?, ?>> registers) {
    ReadPlan known = plans.get(registers);
    return known != null ? known : newPlan(registers, registers);
  }

  private ReadPlan newPlan(Object key, List<Register<?, ?>> registers) {
    if (plans.size() >= MOST_PLANS) {
      plans.clear(); // Keeps memory bounded if a caller keeps declaring new registers.
    }
    ReadPlan plan = new ReadPlan(address(), registers);
    plans.put(key, plan);
    return plan;
  }

  /** Waits until the other master has read all these registers. */
  private RegisterValues awaitOtherMaster(List<Register<?, ?>> registers) {
    Link link = bus.line().link();
    ValueWait.Source<Register<?, ?>> source =
        new ValueWait.Source<>(
            profile.name(),
            address(),
            format(),
            heard -> valuesIn(new Exchange(heard, link), registers),
            heard -> new Exchange(heard, link).describeRequest());
    Map<Register<?, ?>, Object> values = new LinkedHashMap<>();
    new ValueWait<>(bus.line(), source, registers, true)
        .await()
        .forEach((register, heard) -> values.put(register, heard.value()));
    return new RegisterValues(values);
  }

  private void refuseOtherModel(Identity identity) {
    if (profile.reference().orElse(identity.reference()) != identity.reference()) {
      throw new WrongDeviceException(
          this + " told the other master that it is another model (" + identity + ").");
    }
  }

  private <T> T decode(Register<?, T> register, ReadPlan plan, Bytes[] memories) {
    return decode(register, plan.bitsOf(register, memories));
  }

  @SuppressWarnings("unchecked") // The builder pairs each register with an interpreter of its type.
  private <T> T decode(Register<?, T> register, long bits) {
    T value = register.decode(bits);
    UnaryOperator<Object> interpreter = interpreters.get(register);
    try {
      return interpreter == null ? value : (T) interpreter.apply(value);
    } catch (ModSysException e) {
      throw e.initDevice(profile.name());
    }
  }

  private RegisterValues decode(List<Register<?, ?>> registers, ReadPlan plan, Bytes[] memories) {
    Map<Register<?, ?>, Object> values = new LinkedHashMap<>();
    for (Register<?, ?> register : registers) {
      values.put(register, decode(register, plan, memories));
    }
    return new RegisterValues(values);
  }

  private void run(String operation, Consumer<Conversation> work) {
    call(
        operation,
        conversation -> {
          work.accept(conversation);
          return true;
        });
  }

  private <T> T call(String operation, Function<Conversation, T> work) {
    return Conversation.call(bus.line(), profile, operation, work);
  }

  private static void checkSpan(int start, int length, int most) {
    Ranges.check("the number of bytes", length, 1, most);
    Ranges.check("the memory address", start, 0, 0x10000 - length);
  }

  /** What a driver knows about its model. */
  public static final class Builder {
    private final Bus bus;
    private final int address;
    private final LineFormat format;
    private final Map<Register<?, ?>, UnaryOperator<Object>> interpreters = new HashMap<>();
    private boolean checkModel = true;
    private boolean maskWrite = true;
    private String model = "modsystems";
    private OptionalInt reference = OptionalInt.empty();
    private OptionalInt harmless = OptionalInt.empty();

    private Builder(Bus bus, int address, LineFormat format) {
      this.bus = bus;
      this.address = address;
      this.format = format;
    }

    /** Sets the model's name in messages and statistics, such as {@code p211}. */
    public Builder model(String model) {
      this.model = model;
      return this;
    }

    /** Refuses a device with another {@link Identity#reference}, before it is read or written. */
    public Builder onlyReference(int reference) {
      this.reference = OptionalInt.of(Ranges.check("a program reference", reference, 0, 0xFFFF));
      return this;
    }

    /**
     * With {@code false}, accepts any model, and never asks for the identity unless the caller
     * does. The fence then uses a read of ten bytes from {@link #harmlessToRead} in place of the
     * identity. To stay different from it, any other read of nine or ten bytes is made twelve bytes
     * long.
     */
    public Builder checkModel(boolean check) {
      this.checkModel = check;
      return this;
    }

    /**
     * With {@code false}, writes a bit by reading its byte and writing that back with function
     * 0x10, for a device that lacks function 0x16.
     */
    public Builder maskWrite(boolean available) {
      this.maskWrite = available;
      return this;
    }

    /**
     * Passes every value that is read from the register through a function, which may refuse it
     * with a {@link BadReplyException}.
     */
    @SuppressWarnings("unchecked") // It is only ever given this register's values.
    public <T> Builder interpret(Register<?, T> register, UnaryOperator<T> interpreter) {
      interpreters.put(register, value -> interpreter.apply((T) value));
      return this;
    }

    /**
     * Sets the register that the fence against late replies reads. By default the fence reads the
     * address that the call is about to read, or else that of the last read.
     */
    public Builder harmlessToRead(Register<?, ?> register) {
      this.harmless = OptionalInt.of(register.address());
      return this;
    }

    /** Returns the device. Sends nothing. */
    public ModSystemsDevice build() {
      String name = model + "@" + address;
      OptionalInt only = checkModel ? reference : OptionalInt.empty();
      Profile profile = new Profile(name, address, format, only, harmless, checkModel, maskWrite);
      return new ModSystemsDevice(bus, profile, Map.copyOf(interpreters));
    }
  }
}
