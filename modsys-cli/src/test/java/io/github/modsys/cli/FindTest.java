package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Register;
import io.github.modsys.check.MemorySearch;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.ModSystemsEmulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.p211.P211;
import io.github.modsys.production.Production;
import io.github.modsys.spi.RegisterView;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code modsys find}, and the search that it runs. */
class FindTest {
  private final LineFormat format = LineFormat.of(9600, LineFormat.Parity.ODD);
  private final P211Emulator fake = new P211Emulator(240);
  private final BenchHost host = new BenchHost(fake);

  /** The count equals the totaliser until the first reset, and small numbers are everywhere. */
  @Test
  void theTotaliserIsFoundAtAHundredRandomAddressesByReadsAlone() {
    Random random = new Random(24);
    for (int run = 0; run < 100; run++) {
      int address;
      do {
        address = 0x700 + random.nextInt(0x600 - 3);
      } while ((address > 0x7CC && address < 0x7EA) || (address > 0xBB4 && address < 0xBC0));
      Bench bench = new Bench();
      P211Emulator counter = new P211Emulator(240);
      counter.showTotaliserAt(address);
      VirtualLine line = bench.line(counter);
      MemorySearch search =
          MemorySearch.nearDocumented(ModSystemsDevice.on(Bus.over(line), 240, format));
      counter.setTotaliser(run % 2 == 0 ? random.nextInt(999_000) : random.nextInt(4));
      counter.setCount(counter.totaliser());

      List<MemorySearch.Place> places = search.find(counter.totaliser());
      assertThat(bench.elapsed()).isLessThan(Duration.ofMillis(2_100));
      for (int values = 1; values < 3 && places.size() > 1; values++) {
        counter.setTotaliser(counter.totaliser() + 1 + random.nextInt(300));
        counter.setCount(values == 1 ? counter.totaliser() : 0);
        places = search.find(counter.totaliser());
      }

      assertThat(places).map(String::valueOf).containsExactly("0x%X int32".formatted(address));
      assertThat(line.transcript().requests()).allMatch(sent -> sent.matches("F0 (03|11) .*"));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0x700, 0x701, 0x7F9, 0x900, 0x901, 0x902, 0x903, 0xCFB, 0xCFC})
  void fourReadableBytesAreFoundAmongRefusals(int address) {
    Bench bench = new Bench();
    VirtualLine line = bench.line(new OneNumber(address));
    MemorySearch search =
        MemorySearch.nearDocumented(ModSystemsDevice.on(Bus.over(line), 9, format));

    assertThat(search.find(-70_000))
        .map(String::valueOf)
        .containsExactly("0x%X int32".formatted(address));
    assertThat(bench.elapsed()).isLessThan(Duration.ofSeconds(14));
  }

  @Test
  void aTotaliserThatWasFoundCountsExactlyThroughAnHoursOutage(@TempDir Path folder)
      throws IOException {
    fake.showTotaliserAt(0x913);
    fake.setTotaliser(48_213);
    Path map = folder.resolve("more.toml");
    Files.writeString(map, host.run("find -p line 240 48213").done().out());
    Device counter = Device.on(Bus.over(host.line), "p211@240,map=" + map);
    Production production = Production.of(counter, new BigDecimal(50)).point("total").build();
    production.add(counter.read());

    host.line.inject(Fault.lostRequest());
    for (int minute = 0; minute < 60; minute++) {
      fake.inputA().pulse(1_000, 20.0);
      host.bench.advance(Duration.ofMinutes(1));
      fake.setCount(0);
      production.add(counter.tryRead());
    }
    host.line.heal();
    production.add(counter.read());

    assertThat(production.total().amount()).isEqualTo("60000");
    assertThat(production.total().isExact()).isTrue();
  }

  @Test
  void theGuidesExamplesWork() {
    fake.showTotaliserAt(0x7F0);
    fake.setTotaliser(48_213);
    Bus bus = Bus.over(host.line);

    MemorySearch search = MemorySearch.nearDocumented(ModSystemsDevice.on(bus, 240, format));
    List<MemorySearch.Place> places = search.find(48_213);
    int address = places.get(0).address();
    Point total =
        Point.number("total", Point.Role.OTHER, 0, Integer.MAX_VALUE).risingOnly(1L << 32);
    Device counter =
        RegisterView.extend(P211.on(bus, 240).asDevice())
            .number(total, Register.int32("total", address))
            .build();

    assertThat(counter.read().digits("total")).isEqualTo(48_213);
  }

  @Test
  void aTerminalIsAskedUntilOnePlaceIsLeft() {
    fake.showTotaliserAt(0x900);
    fake.setTotaliser(1_250);
    fake.setCount(1_250);
    host.terminal = true;
    host.typed =
        new ByteArrayInputStream("13 m\n13,00\n".getBytes(UTF_8)) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            fake.setTotaliser(1_300);
            return super.read(into, offset, length);
          }
        };

    Outcome found = host.run("find -p line 240 12.50").done();

    assertThat(found.err())
        .containsSubsequence(
            "Stop the machine", "100%", "2 places hold it: 0x7E4,0x900", "\"13 m\"");
    assertThat(found.lines())
        .startsWith("[points.total]", "address = 0x900", "type = \"int32\"", "decimals = 2");
  }

  @Test
  void whatTheDeviceRefusesIsSkipped() {
    fake.setCount(-1_234);
    fake.setPreset2(-1_234);

    Outcome found = host.run("find -p line 240 -1234 --json").done();

    assertThat(found.lines())
        .containsExactly(
            "{\"address\":\"0x7D7\",\"type\":\"int32\"}",
            "{\"address\":\"0x7E4\",\"type\":\"int32\"}",
            "{\"address\":\"0xBBC\",\"type\":\"int32\"}");
    assertThat(found.err()).contains("Skipped 1502 bytes");
    assertThat(host.run("find -p line 240 -1234 --among 0x7E4,0xBB8,0xBBC").done().lines())
        .containsExactly("0x7E4 int32", "0xBBC int32");
    assertThat(host.run("find -p line 240 -1234 --from 0x7E4 --to 0x7E6").done().out())
        .contains("type = \"int24\"");
    Outcome none = host.run("find -p line 240 77 --to 0x7FF");
    assertThat(none.status()).isEqualTo(1);
    assertThat(none.err()).contains("No place holds");
  }

  @Test
  void aBusyDeviceIsNotTakenForMissingMemory() {
    host.line.inject(Fault.exceptionReply(6).when(request -> request[1] == 3));
    Outcome busy = host.run("find -p line 240 5");
    assertThat(busy.status()).isEqualTo(1);
    assertThat(busy.err()).contains("exception 6").doesNotContain("Skipped");
  }

  @Test
  void aC113IsSearchedNearItsOwnAddresses() {
    host.line.connect(new C113Emulator(7)).setValue(123_456);
    assertThat(host.run("find -p line 7 123456 --json").done().lines())
        .containsExactly("{\"address\":\"0x148\",\"type\":\"uint24\"}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.234.567                   | as the display shows it
          12345678901                 | at most nine digits
          5 --from 700                | hexadecimal after 0x
          5 --to 0x100                | must be above --from (0x700)
          5 --among 0x7F0,            | hexadecimal after 0x
          5 --among 0x7F0 --to 0x800  | either --among
          """)
  void wrongUsageSendsNothing(String words, String complaint) {
    assertThat(host.run("find -p line 240 " + words).complaint(2)).contains(complaint);
    assertThat(host.line.transcript().requests()).isEmpty();
  }

  @Test
  void scanSaysHowToDeclareAModelThatItDoesNotKnow() {
    host.line.connect(EmulatorProvider.emulator("c113@9,reference=C101"));
    assertThat(host.run("scan -p line --from 9 --to 9").done().out())
        .contains("reference = \"C101\" and parity = \"even\"", "modsystems@9,map=FILE;");
  }

  /** A device that refuses nearly every address. */
  private static final class OneNumber extends ModSystemsEmulator {
    OneNumber(int address) {
      super("one", 9, LineFormat.of(9600, LineFormat.Parity.ODD), 0x0211);
      readable(address, 4, () -> -70_000);
    }
  }
}
