package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Key.LEFT;
import static io.github.modsys.emulators.P211Key.UP;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.NoReplyException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Encoder;
import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Panel;
import io.github.modsys.emulators.Signal;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** An emulated P211 on a line of its own, with a driver that talks to it. */
final class Rig {
  final Bench bench = new Bench();
  final P211Emulator fake;
  final P211Panel panel;
  final Bus bus;
  final P211 counter;

  Rig(P211Config config) {
    fake = new P211Emulator(config);
    panel = fake.panel();
    bus = Bus.over(bench.line(fake));
    counter = P211.builder(bus, 240).digits(config.digits()).build();
  }

  Rig presets(int first, int second) {
    counter.setPresets(first, second);
    return this;
  }

  /** Gives pulses at A that every mode can count, and waits for the last. */
  void give(long pulses) {
    give(fake.inputA(), pulses, 200);
  }

  void give(Input input, long pulses, double hertz) {
    input.pulse(pulses, hertz);
    bench.advance(ofNanos((long) ((pulses + 0.5) * 1e9 / hertz)));
  }

  void waitMillis(long millis) {
    bench.advance(ofMillis(millis));
  }

  Encoder encoder() {
    Encoder encoder = bench.add(new Encoder(100));
    encoder.a().drives(fake.inputA());
    encoder.b().drives(fake.inputB());
    return encoder;
  }

  /** Records a signal's edges as milliseconds from now, negative for a release. */
  List<Double> edgesOf(Signal signal) {
    Duration start = bench.elapsed();
    List<Double> edges = new ArrayList<>();
    signal.onChange(on -> edges.add(bench.elapsed().minus(start).toNanos() / (on ? 1e6 : -1e6)));
    return edges;
  }

  /** Checks what the wire shows. */
  void expect(int count, boolean relay1, boolean relay2) {
    P211Status<Integer> status = counter.status();
    assertThat(List.of(status.count(), status.relay1(), status.relay2()))
        .as("count, relay 1, relay 2")
        .isEqualTo(List.of(count, relay1, relay2));
  }

  void expectSilence() {
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
  }

  void cyclePower() {
    fake.powerOff();
    fake.powerOn();
    waitMillis(1_000);
  }

  /** Keys digits in from the right, over zeros or whatever is there; a minus sign may lead. */
  void keyIn(String digits) {
    for (int i = digits.length() - 1; i >= 0; i--) {
      panel.press(LEFT);
      for (int presses = 0; blinkingCharacter() != digits.charAt(i); presses++) {
        assertThat(presses).as("presses to reach %s", digits.charAt(i)).isLessThan(11);
        panel.press(UP);
      }
    }
  }

  private char blinkingCharacter() {
    String text = panel.display().replace(".", "");
    return text.charAt(text.length() - 1 - panel.blinkingDigit().orElseThrow());
  }
}
