package io.github.modsys.tests.calls;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.modsys.Bus;
import io.github.modsys.c113.C113;
import io.github.modsys.card24ed.Card24ed;
import io.github.modsys.card24ed.Framing;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A JSON library with its default settings writes the results, as a web framework does. */
class ResultsAsJsonTest {
  private final P211Emulator fake = new P211Emulator(240);
  private final Bus bus = Bus.over(new Bench().line(fake, new C113Emulator(7)));
  private final DecimalP211 counter = P211.on(bus, 240).withDecimals(2);
  private final ObjectMapper mapper = new ObjectMapper();

  @Test
  void aReadingHasItsValuesOrItsError() throws JsonProcessingException {
    fake.setCount(1_250);
    JsonNode good = written(counter.asDevice().read("count", "relay1"));
    JsonNode failed = written(P211.on(bus, 9).asDevice().tryRead());

    for (JsonNode reading : List.of(good, failed)) {
      assertThat(reading.fieldNames())
          .toIterable()
          .containsExactlyInAnyOrder("device", "time", "values", "warnings", "error");
      assertThat(reading.get("time").asText()).startsWith("2000-01-01T00:00:0");
    }
    assertThat(good.get("device").asText()).isEqualTo("p211@240");
    assertThat(good.get("values")).isEqualTo(json("{'count': 12.50, 'relay1': true}"));
    assertThat(good.get("error").isNull()).isTrue();
    assertThat(failed.get("values")).isEmpty();
    assertThat(failed.get("error").asText()).contains("did not answer");
  }

  @Test
  void statusesAndStatisticsHaveAFieldForEachMethod() throws JsonProcessingException {
    fake.setPreset2(5);
    fake.setCount(250);

    assertThat(written(counter.snapshot()))
        .isEqualTo(
            json(
                """
                {'status': {'count': 2.50, 'relay1': false, 'relay2': true, 'inputA': false,
                            'inputB': false, 'inhibit': false, 'resetInput': false, 'keyHeld': false},
                 'presets': {'preset1': 10.00, 'preset2': 0.05}}
                """));
    assertThat(written(bus.statistics()))
        .isEqualTo(
            json("{'p211@240': {'exchanges': 3, 'retries': 0, 'timeouts': 0, 'badFrames': 0}}"));
    assertThat(written(C113.on(bus, 7).status()).fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "value", "preset", "relay", "inputA", "inputB", "inhibit", "resetInput");
  }

  @Test
  void aCardsStatusNeedsNoSupportForDurations() throws JsonProcessingException {
    Bench bench = new Bench();
    Framing framing = Framing.builtIn().get(0);
    Card24edEmulator fakeCard = new Card24edEmulator(3, framing.name());
    Card24ed card = Card24ed.on(Bus.over(bench.line(fakeCard)), 3, framing);
    fakeCard.input(2).activateFor(Duration.ofSeconds(2));
    fakeCard.input(5).set(true);
    bench.advance(Duration.ofSeconds(3));

    JsonNode status = written(card.statusIn(card.asDevice().read()));
    assertThat(status.get("activeInputs")).isEqualTo(json("[5]"));
    assertThat(status.get("counters").get(2).asLong()).isOne();
    assertThat(status.get("timerMillis").get(2).asLong()).isEqualTo(2_000);
  }

  private JsonNode written(Object result) throws JsonProcessingException {
    return mapper.readTree(mapper.writeValueAsString(result));
  }

  private JsonNode json(String text) throws JsonProcessingException {
    return mapper.readTree(text.replace('\'', '"'));
  }
}
