package io.github.modsys.modsystems.check;

import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Register;
import io.github.modsys.spi.Examination;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalInt;

/** Compares a device's memory with what its owner sees and does. */
public final class GuidedTests {
  private final Examination check;
  private final ModSystemsDevice device;

  public GuidedTests(Examination check, ModSystemsDevice device) {
    this.check = check;
    this.device = device;
  }

  /**
   * Compares a number with the display, and takes the decimals from it. If they differ it asks once
   * more, since the owner may have mistyped, or the number may have moved.
   *
   * @param tolerance the fraction by which they may differ, for a value that never stands still
   * @return the display's digits, if the number agrees with them
   */
  public OptionalInt display(
      String assumption, String question, Register<?, Integer> number, double tolerance) {
    return compare(assumption, question, number, tolerance, false);
  }

  /** As {@link #display}, but only a number below zero tests the assumption. */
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
    if (check
        .ask(assumption, ("Turn " + thing + " off" + enter + " " + caution).strip())
        .isEmpty()) {
      return;
    }
    boolean whenOff = device.read(bit);
    if (check.ask(assumption, "Now turn " + thing + " on" + enter).isEmpty()) {
      return;
    }
    boolean whenOn = device.read(bit);
    if (whenOn && !whenOff) {
      check.held(assumption, "its bit went from 0 to 1");
    } else {
      check.differs(
          assumption, whenOn == whenOff ? "its bit did not change" : "its bit went from 1 to 0");
      check.advise("Do not rely on " + bit.name() + ": it does not show " + thing + ".");
    }
  }

  /** Tells the owner that the device sends no decimal point, unless the decimals are known. */
  public void adviseOnDecimals() {
    if (!check.name().contains("decimals=")) {
      check.advise(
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
    for (String preface :
        new String[] {"", "The device sends another number, so please look again.  "}) {
      Optional<BigDecimal> typed = check.askNumber(assumption, preface + question);
      if (typed.isEmpty()) {
        break;
      }
      if (negative && typed.get().signum() >= 0) {
        check.notTried(assumption, typed.get().toPlainString() + " is not below zero");
        return OptionalInt.empty();
      }
      int sent = device.read(number);
      double shown = typed.get().unscaledValue().doubleValue();
      seen = "the display shows " + typed.get().toPlainString() + " and the wire " + sent;
      if (Math.abs(sent - shown) <= tolerance * Math.abs(shown)) {
        check.held(assumption, seen);
        takeDecimals(typed.get().scale());
        return OptionalInt.of(sent);
      }
    }
    if (!seen.isEmpty()) {
      check.differs(assumption, seen);
      check.withholdName(
          "The device does not send what its display shows, so do not use its values. Please send"
              + " the project a report (--report).");
    }
    return OptionalInt.empty();
  }

  private void takeDecimals(int decimals) {
    if (decimals == 0) {
      check.drop("decimals");
    } else {
      check.needs("decimals", Integer.toString(decimals));
    }
  }
}
