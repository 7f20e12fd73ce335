package io.github.modsys.tests.docs;

import static io.github.modsys.tests.Stalls.despiteStalls;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Changes;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Poller;
import io.github.modsys.ProductionTotal;
import io.github.modsys.Reading;
import io.github.modsys.Scan;
import io.github.modsys.WritableRegister;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Parameter;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Status;
import io.github.modsys.production.Production;
import io.github.modsys.production.Tally;
import io.github.modsys.production.Update;
import io.github.modsys.spi.DeviceSpec;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The examples of the README, getting started, polling, the protocol and adding a device. */
class LibraryGuidesTest {
  private final P211Emulator fake = new P211Emulator(240);
  private final C113Emulator tachometer = new C113Emulator(7);
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private Bench bench = new Bench();

  @BeforeEach
  void captureWhatIsPrinted() {
    System.setOut(new PrintStream(printed, true));
    System.setErr(System.out);
  }

  @AfterEach
  void restore() {
    System.setOut(out);
    System.setErr(err);
    bench.close();
  }

  private String servedPort() {
    bench = Bench.realTime(1);
    return line().serveTcp(0).port();
  }

  private VirtualLine line() {
    return bench.line(fake, tachometer);
  }

  @Test
  void aFirstReading() {
    String port = servedPort();
    fake.setCount(1029);
    despiteStalls(
        () -> {
          try (Bus bus = Bus.open(port)) {
            P211 counter = P211.on(bus, 240);
            counter.setPreset1(5_000);
            System.out.println(counter.count());
          }
        });

    assertThat(printed.toString()).isEqualToIgnoringNewLines("1029");
    assertThat(fake.preset1()).isEqualTo(5_000);
  }

  @Test
  void aBusAndItsDrivers() {
    String port = servedPort();
    despiteStalls(
        () -> {
          try (Bus bus = Bus.open(port)) {
            P211 counter = P211.on(bus, 240);
            counter.setPresets(5_000, 4_800);
            P211Status<Integer> status = counter.status();
            if (status.relay1()) {
              counter.reset();
            }
            C113.on(bus, 7).setPreset(3_000);
          }
        });

    assertThat(fake.preset2()).isEqualTo(4_800);
    assertThat(tachometer.preset()).isEqualTo(3_000);
  }

  @Test
  void decimalsAndTheUniformView() {
    Bus bus = Bus.over(line());
    fake.setCount(1029);
    DecimalP211 metres = P211.on(bus, 240).withDecimals(2);
    metres.setPreset1(new BigDecimal("50.25"));
    Device cutter = Device.on(bus, "p211@240,decimals=2");
    cutter.write(Map.of("preset2", "48,5"));
    BigDecimal length = cutter.read().number("count");

    assertThat(length).isEqualTo("10.29");
    assertThat(P211.on(bus, 240).presets()).hasToString("preset1=5025, preset2=4850");
  }

  @Test
  void settingsAndAFrameListener() {
    String port = servedPort();
    Bus bus = Bus.builder(port).timeout(Duration.ofSeconds(1)).retries(3).openLazily();
    bus.addListener(System.err::println);

    try (bus) {
      P211.on(bus, 240).identity();
    }
    assertThat(printed.toString()).contains("p211@240 > F0 11 85 BC");
  }

  @Test
  void polling() {
    Bus bus = Bus.over(line());
    P211 counter = P211.on(bus, 240);
    Poller poller = new Poller();
    poller.addListener(reading -> System.out.println(reading));
    poller.poll(counter.asDevice(), Duration.ofMillis(200), "count", "relay1");
    poller.poll(Device.on(bus, "c113@7,decimals=1"), Duration.ofSeconds(1));

    bench.advance(Duration.ofSeconds(1));
    assertThat(printed.toString()).contains("p211@240: count=0, relay1=false", "c113@7: value=0.0");
  }

  @Test
  void scanning() {
    Bus bus = Bus.over(line());
    for (Scan.Found found : Scan.on(bus).addresses(1, 20).speeds(9600, 1200).run()) {
      System.out.println(found);
    }

    assertThat(printed.toString()).startsWith("address 7, 9600 8E1: C113, ").hasLineCount(1);
  }

  @Test
  void changes() {
    P211 counter = P211.on(Bus.over(line()), 240);
    Poller poller = new Poller();
    poller.addListener(
        new Changes(
            change -> {
              if (change.turnedOn("relay1")) {
                System.out.println(change + " between " + change.interval());
              }
            }));
    poller.poll(counter.asDevice(), Duration.ofMillis(200), "relay1");

    fake.inputA().pulse(1_000, 400.0);
    bench.advance(Duration.ofSeconds(5));
    assertThat(printed.toString()).startsWith("p211@240: relay1 closed between ").hasLineCount(1);
    assertThat(poller.remove(counter.asDevice())).isTrue();
  }

  @Test
  void aReadingInAUnitTest() {
    Instant start = Instant.EPOCH;
    Instant end = start.plusMillis(30);
    Device device = Device.on(Bus.builder("unused").openLazily(), "p211@240,decimals=2");
    Reading reading = Reading.of(device, Interval.of(start, end), Map.of("count", 12.5));

    assertThat(reading.digits("count")).isEqualTo(1_250);
  }

  @Test
  void runsStopsAndAReset() {
    P211 counter = P211.on(Bus.over(line()), 240);
    Device winder = counter.withDecimals(2).asDevice();
    Production production = Production.of(winder, new BigDecimal("1.2")).build();
    Poller poller = new Poller();
    poller.addListener(
        reading -> {
          Update update = production.update(reading);
          update.endedRun().ifPresent(run -> System.out.println("roll: " + run.made().amount()));
          update.endedStop().ifPresent(stop -> System.out.println("stop: " + stop.length()));
          update.warning().ifPresent(System.out::println);
        });
    poller.poll(winder, Duration.ofMillis(250), "count");
    bench.advance(Duration.ofSeconds(1));
    fake.inputA().pulse(1_250, 100.0);
    bench.advance(Duration.ofMinutes(2));
    production.reset(counter::reset);
    fake.inputA().pulse(100, 100.0);
    bench.advance(Duration.ofSeconds(2));

    assertThat(printed.toString()).contains("roll: 12.50", "stop: PT1M4").hasLineCount(2);
  }

  @Test
  void piecesAndMetres() {
    fake.configure(
        fake.config().with(P211Parameter.RELAY_TIME, 0.1).with(P211Parameter.RESET_WHEN_ON, 1));
    fake.setPreset1(250);
    Bus bus = Bus.over(line());
    Poller poller = new Poller();
    Device cutter = Device.on(bus, "p211@240,decimals=2");
    Production production = Production.of(cutter, new BigDecimal("1.2")).cycle("preset1").build();
    poller.addListener(reading -> production.add(reading).ifPresent(System.out::println));
    poller.poll(cutter, Duration.ofMillis(250), "count", "preset1");

    bench.advance(Duration.ofSeconds(1));
    fake.inputA().pulse(1_100, 100.0);
    bench.advance(Duration.ofSeconds(12));
    Tally shift = production.closePeriod();
    assertThat(shift).hasToString("pieces 4, amount 11.00");
    assertThat(printed.toString()).isEmpty();
  }

  @Test
  @SuppressWarnings("deprecation") // Programs of earlier releases still use it.
  void productionTotals() {
    P211 counter = P211.on(Bus.over(line()), 240);
    Poller poller = new Poller();
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 500);
    poller.addListener(
        reading -> {
          if (reading.failure().isEmpty()) {
            total.add(Math.toIntExact(reading.digits("count")), reading.time());
          }
        });
    poller.poll(counter.withDecimals(2).asDevice(), Duration.ofMillis(200), "count");

    bench.advance(Duration.ofSeconds(1));
    fake.inputA().pulse(4_000, 400.0);
    bench.advance(Duration.ofSeconds(12));
    counter.reset();
    fake.inputA().pulse(1_000, 400.0);
    bench.advance(Duration.ofSeconds(12));
    assertThat(total.total()).isEqualTo(5_000);
    assertThat(total.resets()).isEqualTo(1);
  }

  @Test
  void aModelWithoutADriver() {
    Bus bus = Bus.over(line());
    ModSystemsDevice device = ModSystemsDevice.on(bus, 7, LineFormat.of(9600, Parity.EVEN));
    System.out.println(device.identity());
    device.write(WritableRegister.uint24("preset", 0x150, 0, 999_999), 3_000);
    byte[] memory = device.read(0x150, 3);

    assertThat(memory).containsExactly(0xB8, 0x0B, 0x00);
  }

  @Test
  void aNewModel() {
    Device device = new MyTachometer().create(Bus.over(line()), DeviceSpec.parse("mine@7"));
    tachometer.setValue(1_500);
    device.write(Map.of("limit", 3_000));
    assertThat(device.read()).hasToString("mine@7: speed=1500, limit=3000");
  }
}
