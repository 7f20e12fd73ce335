package io.github.modsys.cli.output;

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
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code modsys listen} knows of each address: its model, and what the master reads. */
public final class HeardDevices {
  /** Keeps the summary short if a master asks for new addresses all the time. */
  private static final int MOST_REQUESTS = 32;

  private final Bus bus;
  private final Traffic traffic;
  private final Map<Integer, String> given = new TreeMap<>();
  private final Map<Integer, Address> addresses = new TreeMap<>();

  public HeardDevices(Bus bus, Traffic traffic, List<String> specs) {
    this.bus = bus;
    this.traffic = traffic;
    specs.forEach(spec -> given.put(Device.on(bus, spec).address().orElseThrow(), spec));
  }

  /** Counts an exchange, and returns it in words, with the points that it holds. */
  public String add(Exchange exchange) {
    return addresses.computeIfAbsent(exchange.address(), Address::new).add(exchange);
  }

  public List<String> summary() {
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

  /** Returns a name with the options for the line's format, where that is not the usual one. */
  private String withFormat(String name, @Nullable LineFormat usual) {
    LineFormat heard = traffic.format().orElse(null);
    if (heard == null) {
      return name;
    }
    boolean otherBaud = heard.baud() != (usual == null ? 9600 : usual.baud());
    boolean otherParity =
        traffic.knowsParity() && (usual == null || heard.parity() != usual.parity());
    return name
        + (otherBaud ? ",baud=" + heard.baud() : "")
        + (otherParity ? ",parity=" + heard.parity().name().toLowerCase(Locale.ROOT) : "");
  }

  private final class Address {
    private final int address;
    private final Map<String, Request> requests = new LinkedHashMap<>();

    /** Holds one device of each model until the model is known, and then only that one. */
    private List<Device> models;

    private boolean known;

    /** Those of the models that have points where the master reads. */
    private final Set<Device> fitting = new LinkedHashSet<>();

    Address(int address) {
      this.address = address;
      known = given.containsKey(address);
      models =
          known
              ? List.of(Device.on(bus, Objects.requireNonNull(given.get(address))))
              : Device.models().keySet().stream().flatMap(this::device).toList();
    }

    String add(Exchange exchange) {
      if (!known && exchange.identity().isPresent()) {
        known = true;
        models = device(exchange.identity().get().model()).toList();
      }
      StringJoiner line = new StringJoiner("  ");
      line.add(known && !models.isEmpty() ? models.get(0).id() : "address " + address);
      line.add(exchange.describeRequest() + ": " + exchange.describeOutcome());
      Request request = requestOf(exchange);
      request.add(exchange);
      for (Device model : models) {
        Reading reading = model.readingOf(exchange);
        String cells = String.join(" ", ReadingText.cells(reading));
        if (!cells.isEmpty()) {
          fitting.add(model);
          request.points.addAll(reading.values().keySet());
          line.add(known ? cells : "(as a " + model.model() + ": " + cells + ")");
        } else if (known) {
          reading.failure().ifPresent(failure -> line.add("FAILED: " + failure.getMessage()));
        }
      }
      return line.toString();
    }

    private Request requestOf(Exchange exchange) {
      boolean stray = exchange.outcome() == Exchange.Outcome.STRAY_REPLY;
      String words = stray ? "a reply without its request" : exchange.describeRequest();
      boolean hasRoom = requests.size() < MOST_REQUESTS || requests.containsKey(words);
      return requests.computeIfAbsent(hasRoom ? words : "other requests", any -> new Request());
    }

    /** Returns a device of the model, if it needs no options and can be listened to. */
    private Stream<Device> device(String model) {
      try {
        Device device = Device.on(bus, model + "@" + address);
        return Stream.of(device).filter(made -> made.listeningFormat().isPresent());
      } catch (IllegalArgumentException needsOptions) {
        return Stream.empty();
      }
    }

    void summarise(List<String> lines) {
      lines.add("  address " + address + ": " + names());
      requests.forEach((words, request) -> lines.add("    " + words + request));
    }

    private String names() {
      List<String> names =
          (known ? models : fitting)
              .stream().map(each -> withFormat(each.id(), each.listeningFormat().get())).toList();
      if (names.isEmpty()) {
        String model = known ? "modsystems@" : "modbus@";
        return withFormat(model + address + ",map=FILE", null) + ", with a map from its manual";
      }
      String caution = known ? "" : ", if its label says so";
      return given.getOrDefault(address, String.join(" or ", names) + caution);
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
          + (answered == count ? "" : ", " + (count - answered) + " not usable");
    }
  }
}
