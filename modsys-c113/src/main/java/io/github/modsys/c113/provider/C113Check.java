package io.github.modsys.c113.provider;

import static io.github.modsys.c113.C113Registers.INHIBIT;
import static io.github.modsys.c113.C113Registers.INPUT_A;
import static io.github.modsys.c113.C113Registers.INPUT_B;
import static io.github.modsys.c113.C113Registers.PRESET;
import static io.github.modsys.c113.C113Registers.RELAY;
import static io.github.modsys.c113.C113Registers.RESET_INPUT;
import static io.github.modsys.c113.C113Registers.VALUE;

import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Register;
import io.github.modsys.c113.C113;
import io.github.modsys.modsystems.check.GuidedTests;
import io.github.modsys.modsystems.check.Model;
import io.github.modsys.spi.Examination;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Tests what the C113's manual leaves open, on a device that is known to answer. */
final class C113Check {
  static final Model MODEL =
      new Model(
          0xC113,
          LineFormat.of(9600, LineFormat.Parity.EVEN),
          List.of(9600, 19_200, 4800, 2400, 1200),
          List.of(VALUE, PRESET, RELAY));

  private static final Register<C113, Integer> SIGNED = Register.int24("value", VALUE.address());
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  /** A speed changes a little while it is typed, so only its sign and rough size are compared. */
  private static final double TOLERANCE = 0.05;

  private final Examination examination;
  private final ModSystemsDevice device;

  C113Check(Examination examination, ModSystemsDevice.Builder builder) {
    this.examination = examination;
    this.device = builder.build();
  }

  void run() {
    int first = device.read(SIGNED);
    GuidedTests guided = new GuidedTests(examination, device);
    guided.display(
        "the value is what the display shows",
        "Run the machine at a steady speed, and type what the display shows, with its decimal point.",
        SIGNED,
        TOLERANCE);
    int backwards =
        guided
            .negative(
                "a negative value is in two's complement",
                "If it can show a negative value, run it backwards, and type what it shows.",
                SIGNED,
                TOLERANCE)
            .orElse(0);
    guided.adviseOnDecimals();
    reportSign(Math.min(Math.min(first, backwards), device.read(SIGNED)));
    guided.flag(INPUT_A, "input A", "");
    guided.flag(INPUT_B, "input B", "");
    guided.flag(INHIBIT, "input INCAP", "");
    guided.flag(RESET_INPUT, "input RESET", "");
    guided.flag(RELAY, "the relay", "It should turn on when the value reaches the preset.");
    oddWrite();
  }

  private void reportSign(int least) {
    String assumption = "its value has no sign";
    if (least < 0 && least >= -PRESET.max()) {
      examination.differs(assumption, "it gave " + least + " in two's complement");
      examination.needs("signed", "true");
    } else {
      examination.notTried(assumption, "no negative value came during the check");
    }
  }

  private void oddWrite() {
    String assumption = "a write of three bytes leaves the fourth alone";
    // Read only once the owner has agreed, since the preset may be edited until then.
    AtomicReference<byte[]> before = new AtomicReference<>();
    examination.experiment(
        assumption,
        "Its present preset is written again.",
        () -> {
          byte[] was = presetAndNext();
          before.set(was);
          device.write(PRESET.address(), Arrays.copyOf(was, PRESET.bytes()));
          byte[] after = presetAndNext();
          String seen = HEX.formatHex(was) + " became " + HEX.formatHex(after);
          if (!Arrays.equals(was, after)) {
            examination.differs(assumption, seen);
            examination.advise("Set its preset on its panel, not from a program.");
          } else if (after[PRESET.bytes()] == 0) {
            examination.notTried(assumption, seen + ", but the fourth byte is 0, like the padding");
          } else {
            examination.held(assumption, seen);
          }
        },
        () -> {
          byte[] was = before.get();
          if (was != null && !Arrays.equals(was, presetAndNext())) {
            device.write(PRESET.address(), was);
          }
        });
  }

  private byte[] presetAndNext() {
    return device.read(PRESET.address(), PRESET.bytes() + 1);
  }
}
