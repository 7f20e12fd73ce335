package io.github.modsys.benchmarks.simulation;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.Reading;
import io.github.modsys.benchmarks.DeclaredCounter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A ModSystems model that is declared in a file. Each of its points gives a reply of one length.
 */
final class SimulatedDeclaredModel extends SimulatedDevice {
  private static final List<String> NAMES = List.of("value", "total", "preset");

  private final DeclaredCounter fake;
  private final int address;
  private final boolean checkModel;
  private final Map<String, Truth> truths;
  private @Nullable Device driver;

  SimulatedDeclaredModel(Plant plant, int address, boolean checkModel, LineFormat.Parity parity) {
    super(plant);
    this.address = address;
    this.checkModel = checkModel;
    fake = plant.line.connect(new DeclaredCounter(address, parity));
    silencedWhileOff(fake);
    truths =
        Map.of(
            "value", truth("value", () -> fake.value),
            "total", truth("total", () -> fake.total),
            "preset", truth("preset", () -> fake.preset));
  }

  @Override
  void attach(Bus bus, Sabotage sabotage) {
    driver = DeclaredCounter.driver(bus, address, fake.format().parity(), checkModel);
  }

  @Override
  void call(int choice) throws ModbusException {
    Device counter = Objects.requireNonNull(driver);
    if (choice < 80) {
      // Value and total together take ten bytes, as the fence's marker does without the identity.
      int first = choice % NAMES.size();
      List<String> asked = NAMES.subList(first, Math.min(first + 1 + choice / 30, NAMES.size()));
      Reading reading = counter.read(asked.toArray(String[]::new));
      asked.forEach(name -> truthOf(name).mustHaveHeld(reading.number(name).intValue()));
    } else {
      write(truthOf("preset"), plant.fresh(), value -> counter.write(Map.of("preset", value)));
    }
  }

  @Override
  void work() {
    fake.value = plant.fresh();
    fake.total = plant.fresh();
  }

  private Truth truthOf(String name) {
    return Objects.requireNonNull(truths.get(name));
  }
}
