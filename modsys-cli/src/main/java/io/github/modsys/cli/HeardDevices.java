package io.github.modsys.cli;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Exchange;
import io.github.modsys.LineFormat;
import io.github.modsys.Reading;
import io.github.modsys.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What `modsys listen` has learnt of each address: its model, and what it is asked for. */
final class HeardDevices {
  /**
   * The points in an exchange.
   *
   * @param known by the device's own driver, if the user or the device has told its model
   * @param guesses otherwise, by each driver that has points at those addresses
   */
  record Decoded(Optional<Reading> known, List<Reading> guesses) {}

  /** Bounds the summary of a master that asks for ever new addresses. */
  private static final int MOST_REQUESTS = 32;

  private final Bus bus;
  private final Traffic traffic;
  private final Map<Integer, String> given = new TreeMap<>();
  private final Map<Integer, Address> addresses = new TreeMap<>();

  HeardDevices(Bus bus, Traffic traffic, List<String> specs) {
    this.bus = bus;
    this.traffic = traffic;
    specs.forEach(spec -> given.put(Device.on(bus, spec).address().orElseThrow(), spec));
  }

  Decoded add(Exchange exchange) {
    return addresses.computeIfAbsent(exchange.address(), Address::new).add(exchange);
  }

  List<String> summary() {
    if (addresses.isEmpty()) {
      return List.of(
          "No Modbus RTU frame was heard. Check that the other master is running, and the A and B"
              + " wires. Trying every speed and parity takes about 30 s.");
    }
    List<String> lines = new ArrayList<>(List.of(""));
    lines.add("Heard on " + bus.name() + traffic.format().map(this::at).orElse("") + ":");
    addresses.values().forEach(address -> address.summarise(lines));
    lines.add(
        "Use the names with `modsys read --listen-only` and `watch --listen-only`, or in a plant");
    lines.add("file whose port has `listen_only = true`. Add decimals=N as each display shows.");
    return lines;
  }

  private String at(LineFormat format) {
    return " at " + (traffic.knowsParity() ? format : format.baud() + " baud");
  }

  /** Returns the device of this name, if a driver can listen to it. */
  private Optional<Device> listenable(String spec) {
    try {
      return Optional.of(Device.on(bus, spec)).filter(made -> made.listeningFormat().isPresent());
    } catch (IllegalArgumentException needsOtherOptions) {
      return Optional.empty();
    }
  }

  /** Returns a name with the options for the line's format, where that is not the usual one. */
  private String withFormat(String name, @Nullable LineFormat usual) {
    StringBuilder spec = new StringBuilder(name);
    for (LineFormat heard : traffic.format().stream().toList()) {
      if (heard.baud() != (usual == null ? 9600 : usual.baud())) {
        spec.append(",baud=").append(heard.baud());
      }
      if (traffic.knowsParity() && (usual == null || heard.parity() != usual.parity())) {
        spec.append(",parity=").append(heard.parity().name().toLowerCase(Locale.ROOT));
      }
    }
    return spec.toString();
  }

  private final class Address {
    private final int address;
    private final Map<String, Request> requests = new LinkedHashMap<>();
    private final Set<Device> fitting = new LinkedHashSet<>();
    private List<Device> candidates;
    private Optional<Device> known;
    private boolean isModSystems;

    Address(int address) {
      this.address = address;
      known = Optional.ofNullable(given.get(address)).flatMap(HeardDevices.this::listenable);
      candidates =
          Device.models().keySet().stream()
              .flatMap(model -> listenable(model + "@" + address).stream())
              .toList();
    }

    Decoded add(Exchange exchange) {
      if (known.isEmpty() && exchange.identity().isPresent()) {
        known = listenable(exchange.identity().get().model() + "@" + address);
        isModSystems = true;
        candidates = List.of();
        fitting.clear();
      }
      Optional<Reading> own = known.map(device -> device.readingOf(exchange));
      List<Reading> guesses =
          candidates.stream()
              .filter(device -> own.isEmpty())
              .map(device -> device.readingOf(exchange))
              .filter(reading -> !reading.values().isEmpty())
              .toList();
      guesses.forEach(guess -> fitting.add(guess.device()));
      if (exchange.outcome() != Exchange.Outcome.STRAY_REPLY) {
        String words = exchange.describeRequest();
        boolean hasRoom = requests.size() < MOST_REQUESTS || requests.containsKey(words);
        Request request = requests.computeIfAbsent(hasRoom ? words : "other", any -> new Request());
        request.add(exchange);
        own.map(List::of)
            .orElse(guesses)
            .forEach(each -> request.points.addAll(each.values().keySet()));
      }
      return new Decoded(own, guesses);
    }

    void summarise(List<String> lines) {
      lines.add("  address " + address + ": " + names());
      requests.forEach((words, request) -> lines.add("    " + words + request));
      if (requests.isEmpty()) {
        lines.add("    only replies were heard, and no value can be taken without its request");
      }
    }

    private String names() {
      if (known.isPresent()) {
        return given.getOrDefault(address, nameOf(known.get()));
      }
      if (!fitting.isEmpty()) {
        List<String> names = fitting.stream().map(this::nameOf).toList();
        return String.join(" or ", names) + ", if its label says so";
      }
      String model = isModSystems ? "modsystems@" : "modbus@";
      return address == 0
          ? "all devices"
          : withFormat(model + address + ",map=FILE", null) + ", with a map from its manual";
    }

    private String nameOf(Device device) {
      return withFormat(device.id(), device.listeningFormat().orElseThrow());
    }
  }

  /** How often one request was heard. */
  private static final class Request {
    private final Set<String> points = new LinkedHashSet<>();
    private long count;
    private long answered;
    private long first;
    private long last;

    void add(Exchange exchange) {
      last = exchange.taken().endNanos();
      first = count++ == 0 ? last : first;
      answered += exchange.outcome() == Exchange.Outcome.ANSWERED ? 1 : 0;
    }

    @Override
    public String toString() {
      String often =
          count == 1
              ? "once"
              : "%s times, every %s ms"
                  .formatted(count, Duration.ofNanos((last - first) / (count - 1)).toMillis());
      return (points.isEmpty() ? "" : " (" + String.join(", ", points) + ")")
          + ": "
          + often
          + (answered == count ? "" : ", " + (count - answered) + " without a usable reply");
    }
  }
}
