package io.github.modsys.p211.provider;

import static io.github.modsys.p211.P211Registers.COUNT;
import static io.github.modsys.p211.P211Registers.INHIBIT;
import static io.github.modsys.p211.P211Registers.INPUT_A;
import static io.github.modsys.p211.P211Registers.INPUT_B;
import static io.github.modsys.p211.P211Registers.KEY_R;
import static io.github.modsys.p211.P211Registers.PRESET_1;
import static io.github.modsys.p211.P211Registers.PRESET_2;
import static io.github.modsys.p211.P211Registers.RELAY_1;
import static io.github.modsys.p211.P211Registers.RELAY_2;
import static io.github.modsys.p211.P211Registers.RESET_INPUT;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.RegisterValues;
import io.github.modsys.ResetResult;
import io.github.modsys.WritableRegister;
import io.github.modsys.modsystems.check.GuidedTests;
import io.github.modsys.modsystems.check.Model;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.List;

/** Tests what the P211's manual leaves open, on a device that is known to answer. */
final class P211Check {
  static final Model MODEL =
      new Model(
          0x0037,
          LineFormat.of(9600, LineFormat.Parity.ODD),
          List.of(9600, 4800, 2400, 1200),
          List.of(RESET_INPUT, RELAY_1, COUNT, KEY_R, PRESET_1, PRESET_2));

  private static final WritableRegister<P211, Boolean> KEY_R_WRITABLE =
      WritableRegister.bit(KEY_R.name(), KEY_R.address(), 0);
  private static final int TRIES = 3;

  /** The first is the driver's default. */
  private static final List<Integer> HOLD_MILLIS = List.of(50, 200, 1000);

  private final Examination examination;
  private final ModSystemsDevice.Builder builder;
  private ModSystemsDevice device;

  P211Check(Examination examination, ModSystemsDevice.Builder builder) {
    this.examination = examination;
    this.builder = builder;
    this.device = builder.maskWrite(!examination.name().contains("maskwrite=false")).build();
  }

  void run() {
    presetsAreInRange();
    oddAddressWorks();
    guide();
    String masks = "it has mask write (function 0x16)";
    examination.experiment(
        masks,
        "A write that changes no bit is sent to its keys.",
        () -> maskWrite(masks),
        () -> {});
    String resets = "key R's bit resets the count within " + HOLD_MILLIS.get(0) + " ms";
    examination.experiment(
        resets,
        "Key R is pressed up to four times. THE COUNT IS LOST, and cannot be put back. First let it"
            + " count to 20 or more from its starting value, stop the pulses, and have the count on"
            + " the display.",
        () -> pressKey(resets),
        () -> device.releaseKey(KEY_R));
  }

  private void presetsAreInRange() {
    String assumption = "its presets fit six digits";
    RegisterValues presets = device.read(List.of(PRESET_1, PRESET_2));
    if (List.of(presets.get(PRESET_1), presets.get(PRESET_2)).stream()
        .allMatch(value -> value >= PRESET_1.min() && value <= PRESET_1.max())) {
      examination.held(assumption, presets.toString());
    } else {
      examination.differs(assumption, presets.toString());
      examination.advise("Compare its presets with those on its panel before you rely on them.");
    }
  }

  private void oddAddressWorks() {
    String assumption = "a read may start at an odd address";
    String seen = "the relays' byte is different when it is read alone";
    try {
      for (int i = 0; i < TRIES; i++) { // A relay may switch between the two reads.
        if (device.read(RESET_INPUT.address(), 2)[1] == device.read(RELAY_1.address(), 1)[0]) {
          examination.held(assumption, "the relays' byte is the same when it is read alone");
          return;
        }
      }
    } catch (DeviceRefusedException | NoReplyException e) {
      seen = "the read was refused or ignored";
    }
    examination.differs(assumption, seen);
    examination.advise("Never read a relay alone: read an input with it, or all points.");
  }

  private void guide() {
    GuidedTests guided = new GuidedTests(examination, device);
    guided.display(
        "the count is what the display shows",
        "Let it count a little, stop the pulses, and type the count as the display shows it, with"
            + " its decimal point.",
        COUNT,
        0);
    guided.negative(
        "a negative count is in two's complement",
        "If it can count below zero, make it do so, stop the pulses, and type the count.",
        COUNT,
        0);
    guided.adviseOnDecimals();
    String six = "its display has six digits";
    examination
        .askNumber(six, "How many digits does its display have, 4 or 6?")
        .ifPresent(digits -> takeDigits(six, digits.toPlainString()));
    guided.flag(INPUT_A, "input A", "It may count.");
    guided.flag(INPUT_B, "input B", "It may count.");
    guided.flag(INHIBIT, "input INCAP", "");
    guided.flag(RELAY_1, "relay 1", "It turns on when the count reaches preset 1.");
    guided.flag(RELAY_2, "relay 2", "It turns on when the count reaches preset 2.");
    guided.flag(RESET_INPUT, "input RESET", "The next step resets the count.");
    panelKey();
  }

  private void panelKey() {
    String assumption = "key R's bit does not follow the key on the panel";
    String task =
        "With the count, not the totaliser, on the display, hold key R, press Enter, and let go."
            + " That resets the count.";
    if (examination.ask(assumption, task).isEmpty()) {
      return;
    }
    if (device.read(KEY_R)) {
      examination.differs(assumption, "it was set");
      examination.advise("A reading that is taken while someone presses R warns of a held key.");
    } else {
      examination.held(assumption, "it stayed clear");
    }
  }

  private void takeDigits(String assumption, String digits) {
    switch (digits) {
      case "6" -> {
        examination.held(assumption, "you said so");
        examination.drop("digits");
      }
      case "4" -> {
        examination.differs(assumption, "it has four");
        examination.needs("digits", "4");
      }
      default -> examination.notTried(assumption, "no P211 has " + digits);
    }
  }

  private void maskWrite(String assumption) {
    for (int i = 0; i < TRIES; i++) { // This one can be repeated, since it changes nothing.
      try {
        device.maskWrite(KEY_R.address(), 0xFFFF, 0);
        examination.held(assumption, "it was acknowledged");
        return;
      } catch (DeviceRefusedException e) {
        break;
      } catch (OutcomeUnknownException e) {
        if (!(e.getCause() instanceof NoReplyException)) {
          throw e;
        }
      }
    }
    examination.differs(assumption, "it was refused or ignored");
    examination.needs("maskwrite", "false");
    device = builder.maskWrite(false).build();
  }

  private void pressKey(String assumption) {
    for (int hold : HOLD_MILLIS) {
      ResetResult<Integer> result = device.reset(KEY_R, Duration.ofMillis(hold), COUNT);
      if (result.isConfirmed()) {
        String seen =
            "after %s ms the count went from %s to %s"
                .formatted(hold, result.before(), result.after());
        if (hold == HOLD_MILLIS.get(0)) {
          examination.held(assumption, seen);
        } else {
          examination.differs(assumption, "only " + seen);
          examination.needs("keyhold", hold + "ms");
        }
        bitStaysSet();
        return;
      }
      if (result.before() == 0) {
        examination.notTried(assumption, "the count is 0, so a reset may not show");
        return;
      }
    }
    examination.differs(assumption, "no reset showed, even after 1000 ms");
    examination.advise(
        "Key R did not reset it. Unless the count was near its starting value, look at parameter"
            + " 17 (dS r), and whether the totaliser was on the display.");
  }

  /** Runs only after a reset has shown that the totaliser, which R can erase, is not on screen. */
  private void bitStaysSet() {
    boolean stayed = true;
    try {
      device.write(KEY_R_WRITABLE, true);
    } catch (DeviceRefusedException readBackClear) {
      stayed = false;
    }
    device.releaseKey(KEY_R);
    String assumption = "key R's bit stays set until it is cleared";
    if (stayed) {
      examination.held(assumption, "it did");
    } else {
      examination.differs(assumption, "it cleared itself, which needs no option");
    }
  }
}
