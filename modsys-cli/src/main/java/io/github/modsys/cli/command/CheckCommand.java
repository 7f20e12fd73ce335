package io.github.modsys.cli.command;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.CallInterruptedException;
import io.github.modsys.PortException;
import io.github.modsys.PortName;
import io.github.modsys.Traffic;
import io.github.modsys.check.Check;
import io.github.modsys.check.CheckedDevice;
import io.github.modsys.cli.draft.PlantUpdate;
import io.github.modsys.cli.options.PortOptions;
import io.github.modsys.cli.options.PortSettings;
import io.github.modsys.cli.output.CheckOutput;
import io.github.modsys.cli.output.CheckReport;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.cli.system.TerminalQuestions;
import io.github.modsys.server.commandline.DeviceChecks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Tests whether real devices behave as the drivers expect.",
      "Measures the line, says what to fix, and ends with the names and settings to use. With no"
          + " DEVICE it finds out what is there. Without --allow-writes it changes nothing."
    },
    customSynopsis = "modsys check --port PORT [DEVICE...] [--guided] [--add-to FILE] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys check --port /dev/ttyUSB0 --guided --add-to plant.toml",
      "  modsys check --port COM3 p211@240 --guided --report check.txt"
    })
final class CheckCommand implements Subcommand.OnDevices {
  @Mixin private PortOptions port = new PortOptions();

  @Option(
      names = "--guided",
      order = 1,
      description = "Asks you to switch the inputs, and to type what the display shows.")
  private boolean guided;

  @Option(
      names = "--add-to",
      paramLabel = "FILE",
      order = 1,
      description = "Appends the devices to a plant file, and creates it if it is missing.")
  private @Nullable String addTo;

  @Option(
      names = "--thorough",
      order = 1,
      description = "Tries every speed and model, even after it has found a device.")
  private boolean thorough;

  @Option(
      names = "--allow-writes",
      order = 2,
      description = "Offers experiments that change a device. It asks before each one.")
  private boolean allowWrites;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      order = 3,
      description = "Writes the findings and a recording, to send to the project.")
  private @Nullable String report;

  @Option(names = "--json", order = 4, description = "Prints one JSON object for each device.")
  private boolean json;

  @Parameters(
      paramLabel = "DEVICE",
      description = "Such as p211@240. Leave out the options that you do not know.")
  private List<String> devices = new ArrayList<>();

  @Spec private CommandSpec command = CommandSpec.create();

  @Override
  public int run(Host host) throws IOException {
    try (Bus unopened = port.applyTo(host.bus(port.name())).openLazily()) {
      DeviceChecks.requireOwnAddresses(
          Check.on(unopened, devices.toArray(String[]::new)).devices());
    }
    if (thorough && !devices.isEmpty()) {
      throw new IllegalArgumentException("--thorough is for a search, so name no DEVICE");
    }
    Check.Owner owner = new TerminalQuestions(host);
    Optional<Check.Owner> guide = guided ? Optional.of(owner) : Optional.empty();
    Optional<PlantUpdate> plant =
        Optional.ofNullable(addTo).map(name -> new PlantUpdate(host, host.file(name), guide));
    try (CheckReport file =
            report == null ? null : new CheckReport(host.file(report), port.name());
        CheckOutput output = new CheckOutput(host, json, !port.traces())) {
      try {
        host.onStop(Thread.currentThread()::interrupt);
        return new Run(host, output, file, owner, plant).inAnyMode();
      } catch (CallInterruptedException | InterruptedException e) {
        output.note("The check was stopped before its end.");
        return Exit.INTERRUPTED;
      } catch (PortException | BadReplyException e) {
        output.note(String.valueOf(e.getMessage()));
        return Exit.FAILED;
      } finally {
        Thread.interrupted(); // Clears Ctrl-C's interrupt, which would cut the report short.
        if (file != null) {
          file.write(output.text());
          host.err().println("The report is in " + report + ".");
        }
      }
    }
  }

  /** Repeats the check until it has found the mode and the settings with which the port works. */
  private final class Run {
    private final Host host;
    private final CheckOutput output;
    private final @Nullable CheckReport file;
    private final Check.Owner owner;
    private final Optional<PlantUpdate> plant;
    private final PortSettings settings = new PortSettings(command);

    Run(
        Host host,
        CheckOutput output,
        @Nullable CheckReport file,
        Check.Owner owner,
        Optional<PlantUpdate> plant) {
      this.host = host;
      this.output = output;
      this.file = file;
      this.owner = owner;
      this.plant = plant;
    }

    int inAnyMode() throws IOException, InterruptedException {
      List<CheckedDevice> asGiven = List.of();
      PortException failure = null;
      List<PortName> names = new ArrayList<>(List.of(PortName.parse(port.name())));
      names.addAll(names.get(0).inOtherModes());
      for (PortName name : names) {
        boolean given = name.equals(names.get(0));
        try {
          List<CheckedDevice> checked = checkOnce(name.toString(), given, Map.of());
          if (output.heardADevice()) {
            return finish(name.toString(), checked);
          }
          asGiven = given ? checked : asGiven;
        } catch (PortException e) {
          if (output.heardADevice()) {
            throw e;
          }
          failure = given ? e : failure;
        } catch (IllegalArgumentException notInThisMode) {
          if (given) {
            throw notInThisMode;
          }
        }
      }
      if (failure != null) {
        throw failure;
      }
      return finish(port.name(), asGiven);
    }

    private int finish(String name, List<CheckedDevice> first)
        throws IOException, InterruptedException {
      Map<String, Duration> needed = new TreeMap<>();
      BinaryOperator<Duration> longer = BinaryOperator.maxBy(Duration::compareTo);
      for (CheckedDevice device : first) {
        device.portSettings().forEach((key, least) -> needed.merge(key, least, longer));
      }
      List<CheckedDevice> checked = first;
      if (!needed.isEmpty()) {
        needed.forEach(settings::put);
        output.note("Checking again with" + settings.asOptions() + ".");
        checked = checkOnce(name, true, needed);
      }
      if (!name.equals(port.name().strip())) {
        output.note(
            "The serial server at this address is in another mode: its port is " + name + ".");
      }
      output.conclude(checked, name, settings, thorough);
      boolean added = plant.isEmpty() || plant.get().add(checked, name.strip(), settings);
      boolean allReadable = checked.stream().allMatch(device -> device.spec().isPresent());
      return added && allReadable && !checked.isEmpty() ? Exit.DONE : Exit.FAILED;
    }

    /** Checks once. {@code modeIsKnown} is false while another mode is only being tried. */
    private List<CheckedDevice> checkOnce(
        String name, boolean modeIsKnown, Map<String, Duration> needed) throws IOException {
      Bus.Builder builder = port.applyTo(host.bus(name));
      Optional.ofNullable(needed.get("timeout")).ifPresent(builder::timeout);
      Optional.ofNullable(needed.get("gap")).ifPresent(builder::gap);
      Optional<Path> recording =
          port.recording(host).or(() -> Optional.ofNullable(file).map(CheckReport::scratchFile));
      recording.ifPresent(builder::record);
      try (Bus bus = builder.open()) {
        Check check = Check.on(bus, devices.toArray(String[]::new)).listener(output.on(bus));
        if (!modeIsKnown) {
          output.note("Trying whether the serial server is in another mode: " + name);
        }
        port.traceIfAsked(host, bus);
        // A device that has no address has its port to itself.
        if (needed.isEmpty() && (devices.isEmpty() || check.devices().get(0).contains("@"))) {
          Traffic.on(bus).requireNoOtherMaster();
        }
        if (thorough) {
          check.thorough();
        }
        if (guided) {
          check.guided(owner);
        }
        if (allowWrites) {
          check.allowWrites(owner);
        }
        return check.run();
      } finally {
        if (file != null && (modeIsKnown || output.heardADevice())) {
          file.keepRecording(recording.orElseThrow());
        }
      }
    }
  }
}
