package io.github.modsys.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.check.MemorySearch;
import io.github.modsys.check.MemorySearch.Place;
import io.github.modsys.cli.output.ProgressBar;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.TextFormats;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Finds where a ModSystems device keeps a number, such as its totaliser.",
      "It only reads, but no manual says that every address is harmless to read, so STOP THE"
          + " MACHINE first. On a terminal it asks for more numbers until one place is left."
    },
    customSynopsis = "modsys find --port PORT ADDRESS NUMBER [--json] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys find --port /dev/ttyUSB0 240 48213",
      "  modsys find --port /dev/ttyUSB0 240 48290 --among 0x7F0,0x900"
    })
final class FindCommand extends MemoryCommand {
  private static final int MOST_LISTED = 8;
  private static final Duration TIME_TO_CANCEL = Duration.ofSeconds(4);

  @Parameters(index = "1", paramLabel = "NUMBER", description = "What the display shows.")
  private String number = "";

  @Option(
      names = "--from",
      paramLabel = "0xN",
      order = 3,
      description = "The first address (0x700; without --to, 0x80 on a C101, C113 or C114).")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "0xN",
      order = 4,
      description = "The last address (0xCFF; without --from, 0x1FF on those models).")
  private @Nullable String to;

  @Option(
      names = "--among",
      paramLabel = "0xN,...",
      order = 5,
      description = "Looks only at these places, which an earlier search has found.")
  private @Nullable String among;

  @Option(names = "--json", order = 6, description = "Prints a JSON object for each place.")
  private boolean json;

  @Override
  public int run(Host host) {
    BigDecimal shown = displayed(number);
    Function<ModSystemsDevice, MemorySearch> begin = scope();
    return onDevice(
        host,
        device -> {
          warn(host, device.bus());
          return search(host, begin.apply(device), shown);
        });
  }

  private static void warn(Host host, Bus bus) {
    host.err()
        .println(
            "Stop the machine: this only reads, but no manual says that every address is harmless"
                + " to read.");
    if (host.errIsTerminal()) {
      host.err().println("Reading begins in " + TIME_TO_CANCEL.toSeconds() + " s. Ctrl-C cancels.");
      // The pause is taken on the bus, because only its link may read the time or sleep.
      bus.turn(
          "find",
          LineFormat.of(9600, LineFormat.Parity.NONE),
          "wait",
          turn -> {
            turn.pauseUntil(turn.nanoTime() + TIME_TO_CANCEL.toNanos());
            return true;
          });
    }
  }

  /** Checks the options, and returns what begins the search on a device. */
  private Function<ModSystemsDevice, MemorySearch> scope() {
    boolean ranged = from != null || to != null;
    if (among != null) {
      if (ranged) {
        throw new IllegalArgumentException("give either --among, or --from and --to");
      }
      List<Integer> addresses =
          Stream.of(among.split(",", -1)).map(each -> address("--among", each.strip(), 1)).toList();
      return device -> MemorySearch.among(device, addresses);
    }
    int first = address("--from", Objects.requireNonNullElse(from, "0x700"), 1);
    int last = address("--to", Objects.requireNonNullElse(to, "0xCFF"), 1);
    if (last <= first) {
      throw new IllegalArgumentException(
          "--to (%s) must be above --from (%s)".formatted(hex(last), hex(first)));
    }
    return ranged
        ? device -> MemorySearch.between(device, first, last)
        : MemorySearch::nearDocumented;
  }

  private int search(Host host, MemorySearch search, BigDecimal first) {
    List<Place> places = find(host, search, first);
    BufferedReader answers = new BufferedReader(new InputStreamReader(host.in(), UTF_8));
    while (places.size() > 1 && !json && host.errIsTerminal()) {
      Optional<BigDecimal> next = ask(host, answers, places);
      if (next.isEmpty()) {
        break;
      }
      places = find(host, search, next.get());
    }
    if (places.isEmpty()) {
      host.err()
          .println(
              "No place holds that number. It must stand still, and fit the display. The device may"
                  + " also keep it before a divider or a scale (set a P211's `di t` to 0), or"
                  + " elsewhere: see --from and --to.");
      return Exit.FAILED;
    }
    if (json) {
      for (Place place : places) {
        Map<String, String> fields = Map.of("address", hex(place.address()), "type", place.type());
        host.out().println(TextFormats.json(new TreeMap<>(fields)));
      }
    } else if (places.size() == 1) {
      printForTheMap(host, places.get(0), first.scale());
    } else {
      places.forEach(host.out()::println);
      host.err()
          .println("Let the number change, and search again with --among and these addresses.");
    }
    return Exit.DONE;
  }

  private static List<Place> find(Host host, MemorySearch search, BigDecimal shown) {
    List<Place> places;
    try (ProgressBar bar = new ProgressBar(host.err(), host.errIsTerminal())) {
      search.onProgress(percent -> bar.show(percent, 100, "reading"));
      places = search.find(shown.unscaledValue().longValueExact());
    }
    if (search.refusedBytes() > 0) {
      host.err().println("Skipped " + search.refusedBytes() + " bytes that the device refused.");
    }
    return places;
  }

  private static Optional<BigDecimal> ask(Host host, BufferedReader answers, List<Place> places) {
    host.err()
        .printf(
            "%s places hold it: %s%nLet the number change. If it is a totaliser, also reset the"
                + " count, so that the two differ.%n",
            places.size(), named(places));
    while (true) {
      host.err().print("Stop the machine, and type the new number (or only Enter to end): ");
      host.err().flush();
      try {
        return Optional.ofNullable(answers.readLine())
            .filter(line -> !line.isBlank())
            .map(FindCommand::displayed);
      } catch (IllegalArgumentException mistyped) {
        host.err().println(mistyped.getMessage());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static void printForTheMap(Host host, Place place, int decimals) {
    host.err()
        .println(
            "One place holds it. Save these lines as a file, add map=FILE to the device's name, and"
                + " compare a few readings with the display.");
    host.out()
        .printf(
            "[points.total]%naddress = %s%ntype = \"%s\"%n", hex(place.address()), place.type());
    if (decimals > 0) {
      host.out().println("decimals = " + decimals);
    }
    host.out().println("counts_up = true  # leave this line out unless the number only rises");
  }

  /** A display has no thousands separator, so a point and a comma are both the decimal mark. */
  private static BigDecimal displayed(String typed) {
    String text = typed.strip().replace(',', '.').replace('\u2212', '-');
    if (!text.matches("[-+]?[0-9]+(\\.[0-9]*)?") || text.replaceAll("\\D", "").length() > 9) {
      throw new IllegalArgumentException(
          "type the number as the display shows it, with at most nine digits, such as 48213 or"
              + " -12.50, not \""
              + typed
              + "\"");
    }
    return new BigDecimal(text);
  }

  private static String named(List<Place> places) {
    return places.stream()
        .limit(MOST_LISTED)
        .map(place -> hex(place.address()))
        .collect(Collectors.joining(",", "", places.size() > MOST_LISTED ? ",..." : ""));
  }

  private static String hex(int address) {
    return "0x%X".formatted(address);
  }
}
