package io.github.modsys.benchmarks.simulation;

import static io.github.modsys.j2mod.map.NumberType.UINT16;
import static io.github.modsys.j2mod.map.NumberType.UINT32;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.Reading;
import io.github.modsys.j2mod.map.MapEmulator;
import io.github.modsys.j2mod.map.MapPoint;
import io.github.modsys.j2mod.map.RegisterMap;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Another maker's device, declared as a register map that has a fence. */
final class SimulatedMappedUnit extends SimulatedDevice {
  private static final LineFormat FORMAT = LineFormat.of(19_200, LineFormat.Parity.EVEN);
  private static final List<String> NAMES = List.of("energy", "power", "hours", "limit", "level");
  private static final int MEASURED = 3;
  private static final RegisterMap MAP =
      RegisterMap.builder()
          .add(MapPoint.holding("energy", 0, UINT32))
          .add(MapPoint.holding("power", 2, UINT32))
          .add(MapPoint.input("hours", 0, UINT32))
          .add(
              MapPoint.holding("limit", 10, UINT32)
                  .writable(BigDecimal.ZERO, BigDecimal.valueOf(999_999)))
          .add(
              MapPoint.holding("level", 20, UINT16)
                  .writable(BigDecimal.ZERO, BigDecimal.valueOf(0xFFFF)))
          .build();

  private final int unit;
  private final MapEmulator fake;
  private final List<Truth> truths;
  private @Nullable Device driver;
  private boolean hasFence;

  SimulatedMappedUnit(Plant plant, int unit) {
    super(plant);
    this.unit = unit;
    fake = plant.line.connect(new MapEmulator(MAP, unit, FORMAT));
    silencedWhileOff(fake);
    truths =
        NAMES.stream()
            .map(name -> truth(name, () -> ((Number) fake.get(name)).intValue()))
            .toList();
  }

  @Override
  void attach(Bus bus, Sabotage sabotage) {
    driver = MAP.on(bus, unit, FORMAT);
    hasFence = false;
  }

  @Override
  void call(int choice) throws ModbusException {
    Device meter = Objects.requireNonNull(driver);
    if (choice < 80 || !hasFence) {
      List<String> some = choice < 65 ? List.of(NAMES.get(choice % NAMES.size())) : NAMES;
      // A map has its fence once two neighbours have been read, as by a first poll.
      List<String> asked = hasFence ? some : NAMES.subList(0, 2);
      Reading reading = meter.read(asked.toArray(String[]::new));
      hasFence = true;
      for (String name : asked) {
        truths.get(NAMES.indexOf(name)).mustHaveHeld(reading.number(name).intValue());
      }
    } else {
      int point = MEASURED + choice % 2;
      write(
          truths.get(point),
          plant.fresh() & 0xFFFF,
          value -> meter.write(Map.of(NAMES.get(point), value)));
    }
  }

  @Override
  boolean isUnrepeatable(byte[] request) {
    return request[0] == unit && request[1] > 0x04;
  }

  @Override
  void work() {
    fake.set(NAMES.get(plant.random.nextInt(MEASURED)), plant.fresh());
  }
}
