package io.github.modsys.server.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.NoReplyException;
import io.github.modsys.Reading;
import io.github.modsys.production.Production;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A plant on a computer whose clock can be wrong. Its machine is plain arithmetic, and shares no
 * code with the emulators: it makes a metre each second that it runs, and cuts pieces of one
 * length. A P211 counts its centimetres, and a 24ED a pulse for each metre.
 */
final class Mill implements AutoCloseable {
  final HistorySettings settings;
  final List<Ended> ended = new ArrayList<>();

  /** The true time. */
  volatile Instant now;

  /** How far the computer's clock is ahead of it. */
  volatile Duration clockError = Duration.ZERO;

  int pieceMetres = 5;
  int pollSeconds = 1;
  boolean running = true;
  boolean reachable = true;

  private final Bus bus;
  private final Device p211;
  private final Device card;
  private final NavigableMap<Instant, Long> metres = new TreeMap<>();
  private long made = 2;
  private long nanos;
  private @Nullable Server server;

  private record Server(History history, DeviceHistory cutter, DeviceHistory pulses) {}

  Mill(Path file, String start) {
    this(file, start, Bus.builder("unused"));
  }

  Mill(Path file, String start, Bus.Builder line) {
    bus = line.openLazily();
    p211 = Device.on(bus, "p211,decimals=2");
    card = Device.on(bus, "24ed@1");
    settings = new HistorySettings(file, Hall.THREE_SHIFTS);
    now = time(start);
    metres.put(Instant.MIN, made);
  }

  /** Reads a time of January 2026 in Madrid, such as {@code 05T13:00}. */
  static Instant time(String dayAndTime) {
    return OffsetDateTime.parse("2026-01-" + dayAndTime + "+01:00").toInstant();
  }

  Instant clock() {
    return now.plus(clockError);
  }

  void setClock(Instant shown) {
    clockError = Duration.between(now, shown);
  }

  /** Boots the computer, which starts its steady clock again, and reads the counters once. */
  void start() {
    nanos = 0;
    History history = History.open(settings, this::clock, ended::add);
    server =
        new Server(
            history,
            history.track("cutter", () -> Map.of("cutter", cutterProduction())),
            history.track("card", () -> Map.of("card", cardProduction())));
    poll();
  }

  void stop() {
    if (server != null) {
      server.history().close();
      server = null;
    }
  }

  History history() {
    return Objects.requireNonNull(server).history();
  }

  DeviceHistory cutter() {
    return Objects.requireNonNull(server).cutter();
  }

  void until(String time) {
    pass(Duration.between(now, time(time)));
  }

  void pass(Duration time) {
    for (long left = time.toSeconds(); left > 0; left -= pollSeconds) {
      now = now.plusSeconds(pollSeconds);
      nanos += pollSeconds * 1_000_000_000L;
      if (running) {
        made += pollSeconds;
        metres.put(now, made);
      }
      poll();
    }
  }

  /** The machine goes on, while the computer's steady clock stands still. */
  void sleep(Duration time) {
    Server asleep = server;
    server = null;
    pass(time);
    server = asleep;
    nanos -= time.toNanos();
  }

  /** Gives the cutter a reading that has its preset and not its count. */
  void readPresetAlone() {
    nanos++;
    Interval taken = Interval.endingAt(clock(), nanos, nanos);
    cutter().reading(reading(p211, taken, Map.of("preset1", (long) pieceMetres)));
  }

  /** Returns the metres that were truly made between two times. */
  long metres(Instant from, Instant to) {
    return metresAt(to) - metresAt(from);
  }

  long pieces(Instant from, Instant to) {
    return metresAt(to) / pieceMetres - metresAt(from) / pieceMetres;
  }

  /** Returns the rows of a report, for parameters such as {@code by=hour}. */
  List<JsonNode> rows(String... parameters) {
    if (server != null) {
      server.history().flush();
    }
    Map<String, String> given = new HashMap<>();
    for (String each : parameters) {
      given.put(each.substring(0, each.indexOf('=')), each.substring(each.indexOf('=') + 1));
    }
    List<Counter> planned =
        List.of(
            Counter.of("cutter", "cutter", cutterProduction()),
            Counter.of("card", "card", cardProduction()));
    try {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      ReportQuery query = ReportQuery.parse(given, settings.shifts().dayAt(clock()));
      Report.write(settings, planned, query, clock(), out);
      List<JsonNode> rows = new ArrayList<>();
      new ObjectMapper().readTree(out.toByteArray()).forEach(rows::add);
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns those rows as texts of some of their fields, with times cut to day and minute. */
  List<String> fields(String fields, String... parameters) {
    return rows(parameters).stream().map(row -> text(row, fields)).toList();
  }

  static String text(JsonNode row, String fields) {
    List<String> cells = new ArrayList<>();
    for (String field : fields.split(" ", -1)) {
      JsonNode cell = row.path(field);
      if (field.equals("causes")) {
        cells.add(row.get("gaps").findValuesAsText("cause").toString());
      } else if (cell.isNumber()) {
        cells.add(cell.decimalValue().stripTrailingZeros().toPlainString());
      } else {
        cells.add(cell.asText().replaceFirst("^2026-01-(.{8}).*", "$1"));
      }
    }
    return String.join(" ", cells);
  }

  @Override
  public void close() {
    stop();
    bus.close();
  }

  private long metresAt(Instant time) {
    return metres.floorEntry(time).getValue();
  }

  private Production cutterProduction() {
    return Production.of(p211, new BigDecimal("1.2")).cycle("preset1").build();
  }

  private Production cardProduction() {
    return Production.of(card, BigDecimal.valueOf(2)).point("counters[5]").build();
  }

  private void poll() {
    if (server == null) {
      return;
    }
    Interval taken = Interval.endingAt(clock(), nanos, nanos);
    Map<String, Long> counts = Map.of("count", made % pieceMetres, "preset1", (long) pieceMetres);
    server.cutter().reading(reading(p211, taken, counts));
    server.pulses().reading(reading(card, taken, Map.of("counters[5]", 1_000_000 + made)));
  }

  private Reading reading(Device device, Interval taken, Map<String, Long> values) {
    return reachable
        ? Reading.of(device, taken, values)
        : Reading.failed(device, taken, new NoReplyException("nothing heard"));
  }
}
