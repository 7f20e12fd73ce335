package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How the commands show lists, units and notes, which only the 24ED and the CE2AR00 have. */
class OtherProtocolsTest {
  private final Card24edEmulator card = new Card24edEmulator(3, "low-sum-all");
  private final BenchHost cardHost = new BenchHost(card);
  private final Ce2ar00Emulator meter = new Ce2ar00Emulator("0103");
  private final BenchHost meterHost = new BenchHost(meter);

  @Test
  void listsAreShownInRowsAndADetectedFramingIsNamedOnStandardError() {
    card.setCounter(9, 1_234);

    Outcome read = cardHost.run("read -p line 24ED@3").done();

    assertThat(read.lines())
        .contains(
            "  inputs[0-7]      off off off off off off off off",
            "  counters[8-15]      0 1234    0    0    0    0    0    0");
    assertThat(read.complaint(0)).contains("24ed@3", "low-sum-all");
  }

  @Test
  void listsAreArraysInJsonAndColumnsInCsvAndANoteIsToldOnce() {
    card.setCounter(23, 77);

    Outcome json = cardHost.run("read -p line 24ed@3,framing=low-sum-all --json").done();
    Outcome csv = cardHost.run("watch -p line 24ed@3 --count 3 --format csv");

    assertThat(json.out()).contains("\"counters\":[" + "0,".repeat(23) + "77]");
    assertThat(json.err()).isEmpty();
    List<String> heading = Arrays.asList(csv.lines().get(0).split(",", -1));
    assertThat(csv.lines().get(3).split(",", -1)[heading.indexOf("counters[23]")]).isEqualTo("77");
    assertThat(csv.complaint(0)).contains("low-sum-all");
  }

  @Test
  void tableKeepsTheNoteInSight() {
    cardHost.terminal = true;

    String drawn = cardHost.run("watch -p line 24ed@3 --count 2").done().out();

    assertThat(drawn.substring(drawn.lastIndexOf("\033[H")))
        .contains("counters[16-23]", "low-sum-all");
  }

  @Test
  void metresAreReadWithTheirUnit() {
    meter.setMetres(new BigDecimal("12.34"));

    assertThat(meterHost.run("read -p line ce2ar00,setting4=0103").done().lines())
        .containsExactly("ce2ar00", "  metres  12.34 m");
  }

  @Test
  void deviceWithoutAnAddressSharesNoPort() {
    assertThat(meterHost.run("read -p none p211 ce2ar00,setting4=0103").complaint(2))
        .isEqualTo("ce2ar00 has no address, and so needs a port to itself");
    assertThat(meterHost.run("emulate ce2ar00 p211 -p none").complaint(2))
        .isEqualTo("ce2ar00 has no address, and so needs a port to itself");
  }
}
