package io.github.modsys.benchmarks.search;

import static io.github.modsys.j2mod.map.NumberType.UINT16;

import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.benchmarks.DeclaredCounter;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.j2mod.BusMaster;
import io.github.modsys.j2mod.map.MapEmulator;
import io.github.modsys.j2mod.map.MapPoint;
import io.github.modsys.j2mod.map.RegisterMap;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Registers;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Every Modbus driver, as the search uses it. To add one, add a method and name it in the list. */
public final class Subjects {
  private static final int UNIT = 3;
  private static final LineFormat FORMAT = LineFormat.of(9600, LineFormat.Parity.ODD);
  private static final RegisterMap METER =
      RegisterMap.builder()
          .add(MapPoint.holding("power", 0, UINT16))
          .add(MapPoint.holding("hours", 1, UINT16))
          .add(MapPoint.holding("starts", 2, UINT16))
          .add(MapPoint.holding("low", 11, UINT16))
          .add(MapPoint.holding("high", 12, UINT16))
          .add(
              MapPoint.holding("limit", 10, UINT16)
                  .writable(BigDecimal.ZERO, BigDecimal.valueOf(0xFFFF)))
          .build();

  private Subjects() {}

  /** Returns the drivers. */
  public static List<Subject<?, ?>> all() {
    return List.of(
        p211(true),
        p211(false),
        c113(true),
        c113(false),
        modSystemsDevice(true),
        modSystemsDevice(false),
        declaredModel(true),
        declaredModel(false),
        registerMap(),
        j2modMaster());
  }

  static Subject<P211Emulator, P211> p211(boolean identity) {
    return new Subject<>(
            name("P211", identity),
            () -> new P211Emulator(UNIT),
            bus -> P211.builder(bus, UNIT).checkModel(identity).build())
        .reads("count", P211::count, P211Emulator::count, P211Emulator::setCount)
        .resets(driver -> driver.reset().before(), P211Emulator::resets)
        .reads("preset1", P211::preset1, P211Emulator::preset1, P211Emulator::setPreset1)
        .writes(P211::setPreset1)
        .holdsKey(P211Emulator::isKeyRHeld);
  }

  private static Subject<C113Emulator, C113> c113(boolean identity) {
    return new Subject<>(
            name("C113", identity),
            () -> new C113Emulator(UNIT),
            bus -> C113.builder(bus, UNIT).checkModel(identity).build())
        .reads("value", C113::value, C113Emulator::value, C113Emulator::setValue)
        .reads("preset", C113::preset, C113Emulator::preset, C113Emulator::setPreset)
        .writes(C113::setPreset);
  }

  /** Its writes are not read back, so only the reply vouches for them. */
  private static Subject<P211Emulator, ModSystemsDevice> modSystemsDevice(boolean identity) {
    Function<Bus, ModSystemsDevice> driver =
        bus ->
            ModSystemsDevice.builder(bus, UNIT, FORMAT)
                .model("p211")
                .checkModel(identity)
                .harmlessToRead(P211Registers.RESET_INPUT)
                .build();
    return new Subject<>(name("ModSystemsDevice", identity), () -> new P211Emulator(UNIT), driver)
        .reads("count", it -> low(it.read(0x7E4, 4)), P211Emulator::count, P211Emulator::setCount)
        .reads(
            "preset1",
            it -> low(it.read(0xBB8, 4)),
            P211Emulator::preset1,
            P211Emulator::setPreset1)
        .writes((it, value) -> it.write(0xBB8, new byte[] {(byte) value, (byte) (value >> 8)}))
        .writes((it, value) -> it.maskWrite(0xBB8, 0, value));
  }

  private static Subject<DeclaredCounter, Device> declaredModel(boolean identity) {
    return new Subject<>(
            name("declared model", identity),
            () -> new DeclaredCounter(UNIT, FORMAT.parity()),
            bus -> DeclaredCounter.driver(bus, UNIT, FORMAT.parity(), identity))
        .reads(
            "value",
            it -> it.read("value").digits("value"),
            it -> it.value,
            (it, value) -> it.value = value)
        .reads(
            "preset",
            it -> it.read("preset").digits("preset"),
            it -> it.preset,
            (it, value) -> it.preset = value)
        .writes((device, value) -> device.write(Map.of("preset", value)));
  }

  /** A map has its fence only from neighbouring points that are read, also for a later write. */
  private static Subject<MapEmulator, Device> registerMap() {
    Function<String, Subject.Read<Device>> read =
        point ->
            point.equals("limit")
                ? device -> device.read(point, "low", "high").digits(point)
                : device -> device.read(point, "hours", "starts").digits(point);
    return meter("register map", bus -> METER.on(bus, UNIT, FORMAT), read)
        .writes(
            (device, value) -> {
              read.apply("limit").from(device);
              device.write(Map.of("limit", value));
            });
  }

  private static Subject<MapEmulator, BusMaster> j2modMaster() {
    return meter(
            "j2mod master",
            bus -> BusMaster.on(bus, FORMAT),
            point ->
                master ->
                    master.readMultipleRegisters(UNIT, point.equals("limit") ? 10 : 0, 1)[0]
                        .getValue())
        .writes((master, value) -> master.writeSingleRegister(UNIT, 10, new SimpleRegister(value)))
        .withstandsDelaysUpTo(Duration.ofMillis(1_300));
  }

  private static <D> Subject<MapEmulator, D> meter(
      String name, Function<Bus, D> driver, Function<String, Subject.Read<D>> read) {
    Subject<MapEmulator, D> subject =
        new Subject<>(name, () -> new MapEmulator(METER, UNIT, FORMAT), driver);
    for (String point : List.of("power", "limit")) {
      subject.reads(
          point,
          read.apply(point),
          meter -> ((Number) meter.get(point)).longValue(),
          (meter, value) -> meter.set(point, value));
    }
    return subject;
  }

  private static int low(byte[] bytes) {
    return (bytes[0] & 0xFF) | (bytes[1] & 0xFF) << 8;
  }

  private static String name(String model, boolean identity) {
    return identity ? model : model + " without the identity";
  }
}
