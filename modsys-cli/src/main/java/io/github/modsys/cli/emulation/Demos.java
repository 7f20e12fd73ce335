package io.github.modsys.cli.emulation;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.spi.DeviceSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The demo's running emulators: one of each model that offers one. */
public final class Demos {
  private static final String HISTORY =
      """
      [history]
      database_file = "history.db"
      shifts = { morning = "06:00", afternoon = "14:00", night = "22:00" }
      """;

  /** The driver's options for each model, in the plant file. */
  private static final Map<String, String> OPTIONS =
      Map.of("p211", ",decimals=2", "24ed", ",latency=0");

  /** The other keys of each model's table. */
  private static final Map<String, String> KEYS =
      Map.of(
          "p211",
          "unit = 'm'\nproduction = { top_speed = 1.2, cycle = 'preset1' }\n",
          "ce2ar00",
          "production = { top_speed = 1.2, cycle = 25 }\n",
          "c113",
          "unit = 'rpm'\n",
          "24ed",
          """
          points = ['inputs', 'counters', 'timers', 'resetCounter']
          input_names = ['Loom 1', 'Loom 2', 'Loom 3', 'Loom 4']
          production = [
            { point = 'counters[0]', top_speed = 4 }, { point = 'counters[1]', top_speed = 4 },
            { point = 'counters[2]', top_speed = 4 }, { point = 'counters[3]', top_speed = 4 }]
          """);

  private Demos() {}

  public static List<Emulator> emulators() {
    return EmulatorProvider.all().stream()
        .flatMap(provider -> provider.demo().stream())
        .map(EmulatorProvider::emulator)
        .toList();
  }

  /** Returns a plant file that has each emulator on its own line, under its model's name. */
  public static String plantFile(Bench bench) {
    StringBuilder text = new StringBuilder(HISTORY);
    List<Emulator> emulators = new ArrayList<>(emulators());
    Collections.reverse(emulators); // The counters first, and the tall 24ED last.
    for (Emulator emulator : emulators) {
      ServedLine line = bench.line(emulator).serveTcp(0);
      String model = DeviceSpec.parse(emulator.driverSpec()).model();
      text.append(
          "[devices.%s]\nport = '%s'\ndevice = '%s'\nevery = '%s'\n%s"
              .formatted(
                  model.toUpperCase(Locale.ROOT),
                  line.port(),
                  emulator.driverSpec() + OPTIONS.getOrDefault(model, ""),
                  model.equals("24ed") ? "1s" : "200ms",
                  KEYS.getOrDefault(model, "")));
    }
    return text.toString();
  }
}
