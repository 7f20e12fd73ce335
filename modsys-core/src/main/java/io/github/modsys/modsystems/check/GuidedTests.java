package io.github.modsys.modsystems.check;

import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Register;
import io.github.modsys.spi.Examination;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalInt;

/** Compares a device's memory with what its owner sees and does. */
public final class GuidedTests {
  private final Examination examination;
  private final ModSystemsDevice device;

  public GuidedTests(Examination examination, ModSystemsDevice device) {
    this.examination = examination;
    this.device = device;
  }

  /**
   * Compares a number with the display, and takes the decimals from it. A difference is asked about
   * again, since the owner may have mistyped or the number moved.
   *
   * @param tolerance the share by which a reading that never stands still may differ
   * @return the display's digits, if the number agrees with them
   */
  public OptionalInt display(
      String assumption, String question, Register<?, Integer> number, double tolerance) {
    return compare(assumption, question, number, tolerance, false);
  }

  /** As {@link #display}, but only a number below zero settles the assumption. */
  public OptionalInt negative(
      String assumption, String question, Register<?, Integer> number, double tolerance) {
    return compare(assumption, question, number, tolerance, true);
  }

  /**
   * Reads a bit while the owner has its input or relay off, and then on.
   *
   * @param thing such as {@code input A}
   * @param caution whole sentences, or nothing
   */
  public void flag(Register<?, Boolean> bit, String thing, String caution) {
    String assumption = bit.name() + " is on while " + thing + " is";
    String enter = ", keep it so, and press Enter.";
    if (examination
        .ask(assumption, ("Turn " + thing + " off" + enter + " " + caution).strip())
        .isEmpty()) {
      return;
    }
    boolean whenOff = device.read(bit);
    if (examination.ask(assumption, "Now turn " + thing + " on" + enter).isEmpty()) {
      return;
    }
    boolean whenOn = device.read(bit);
    if (whenOn && !whenOff) {
      examination.held(assumption, "its bit went from 0 to 1");
    } else {
      examination.differs(
          assumption, whenOn == whenOff ? "its bit did not change" : "its bit went from 1 to 0");
      examination.advise("Do not rely on " + bit.name() + ": it does not show " + thing + ".");
    }
  }

  /** Reminds an owner who has not shown the display that the wire has no decimal point. */
  public void adviseOnDecimals() {
    if (!examination.name().contains("decimals=")) {
      examination.advise(
          "The wire carries no decimal point. If the display shows one, add decimals=N to the"
              + " name, or check with --guided.");
    }
  }

  private OptionalInt compare(
      String assumption,
      String question,
      Register<?, Integer> number,
      double tolerance,
      boolean negative) {
    String seen = "";
    for (String preface : new String[] {"", "That is not what the wire says, so once more. "}) {
      Optional<BigDecimal> typed = examination.askNumber(assumption, preface + question);
      if (typed.isEmpty()) {
        break;
      }
      if (negative && typed.get().signum() >= 0) {
        examination.notTried(assumption, typed.get().toPlainString() + " is not below zero");
        return OptionalInt.empty();
      }
      int sent = device.read(number);
      double shown = typed.get().unscaledValue().doubleValue();
      seen = "the display shows " + typed.get().toPlainString() + " and the wire " + sent;
      if (Math.abs(sent - shown) <= tolerance * Math.abs(shown)) {
        examination.held(assumption, seen);
        takeDecimals(typed.get().scale());
        return OptionalInt.of(sent);
      }
    }
    if (!seen.isEmpty()) {
      examination.differs(assumption, seen);
      examination.withholdName(
          "The wire does not give what the display shows, so do not use its values. Please send"
              + " the project a report (--report).");
    }
    return OptionalInt.empty();
  }

  private void takeDecimals(int decimals) {
    if (decimals == 0) {
      examination.drop("decimals");
    } else {
      examination.needs("decimals", Integer.toString(decimals));
    }
  }
}
