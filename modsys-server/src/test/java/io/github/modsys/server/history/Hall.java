package io.github.modsys.server.history;

import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Poller;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.production.Production;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cutter of 100 m pieces in Madrid, with its relay wired to a 24ED, and their history. */
final class Hall implements AutoCloseable {
  static final ZoneId MADRID = ZoneId.of("Europe/Madrid");
  static final Shifts THREE_SHIFTS =
      Shifts.of(
          MADRID,
          Map.of(
              "morning", LocalTime.of(6, 0),
              "afternoon", LocalTime.of(14, 0),
              "night", LocalTime.of(22, 0)));

  final Bench bench;
  final P211Emulator fake =
      new P211Emulator(P211Config.factory().with(RELAY_TIME, 0.1).with(RESET_WHEN_ON, 1));
  final VirtualLine line;
  final List<Map<String, @Nullable Object>> closedShifts = new ArrayList<>();

  HistorySettings settings;
  String name = "cutter";
  int decimals = 2;
  boolean withCard;

  private final Bus bus;
  private final Bus cardBus;
  private final Card24edEmulator fakeCard = new Card24edEmulator(1);
  private @Nullable Running running;

  private record Running(History history, DeviceHistory cutter, Poller poller) {}

  Hall(Path file, String start) {
    settings = new HistorySettings(file, THREE_SHIFTS);
    bench = new Bench(OffsetDateTime.parse(start).toInstant());
    line = bench.line(fake);
    bus = Bus.over(line);
    cardBus = Bus.over(bench.line(fakeCard));
    fake.setPreset1(10_000);
    fake.relay1().onActivate(() -> fakeCard.input(5).pulse(1, 10.0));
  }

  /** Starts the server's part, and lets it take its first readings. */
  void start() {
    History history = History.open(settings, bench.clock(), this::note);
    Poller poller = new Poller();
    Device device = Device.on(bus, "p211@240,decimals=" + decimals);
    BigDecimal topSpeed = BigDecimal.valueOf(120, decimals);
    DeviceHistory cutter =
        history.track(
            name, () -> Map.of(name, Production.of(device, topSpeed).cycle("preset1").build()));
    Map<Device, DeviceHistory> all = new HashMap<>(Map.of(device, cutter));
    poller.addListener(
        reading -> Objects.requireNonNull(all.get(reading.device())).reading(reading));
    poller.poll(device, Duration.ofSeconds(45), "count", "preset1");
    if (withCard) {
      Device card = Device.on(cardBus, fakeCard.driverSpec());
      Production.Builder pulses = Production.of(card, BigDecimal.ONE).point("counters[5]");
      all.put(card, history.track("card", () -> Map.of("card", pulses.build())));
      poller.poll(card, Duration.ofMinutes(1), "counters[5]");
    }
    running = new Running(history, cutter, poller);
    bench.advance(Duration.ofSeconds(2));
  }

  private void note(Ended ended) {
    if (ended.kind() == Ended.Kind.shift) {
      closedShifts.add(ended.row());
    }
  }

  void stop() {
    if (running != null) {
      running.poller().close();
      running.history().close();
      running = null;
    }
  }

  History history() {
    return Objects.requireNonNull(running).history();
  }

  DeviceHistory cutter() {
    return Objects.requireNonNull(running).cutter();
  }

  /** Sets the machine going for so many metres, at one a second. */
  void feed(int metres) {
    fake.inputA().pulse(metres * 100L, 100.0);
  }

  void until(String time) {
    bench.advance(Duration.between(bench.clock().instant(), OffsetDateTime.parse(time)));
  }

  /** Returns a report, for parameters such as {@code by=hour}. */
  byte[] report(String... parameters) throws IOException {
    if (running != null) {
      running.history().flush();
    }
    Map<String, String> given = new HashMap<>();
    for (String each : parameters) {
      given.put(each.substring(0, each.indexOf('=')), each.substring(each.indexOf('=') + 1));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Instant now = bench.clock().instant();
    ReportQuery query = ReportQuery.parse(given, settings.shifts().dayAt(now));
    Report.write(settings, List.of(), query, now, out);
    return out.toByteArray();
  }

  /** Returns the lines of a CSV report, without its heading and the three columns of seconds. */
  List<String> rows(String... parameters) throws IOException {
    List<String> all = new ArrayList<>(List.of(parameters));
    all.add("format=csv");
    return new String(report(all.toArray(String[]::new)), UTF_8)
        .lines()
        .skip(1)
        .map(line -> line.replaceFirst("(,[0-9]*){3}$", ""))
        .toList();
  }

  @Override
  public void close() {
    stop();
    bench.close();
  }
}
