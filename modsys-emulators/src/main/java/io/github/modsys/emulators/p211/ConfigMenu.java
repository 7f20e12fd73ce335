package io.github.modsys.emulators.p211;

import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.P211Parameter;
import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The configuration mode: each parameter's name and then its value, and last the password. */
final class ConfigMenu {
  private static final List<P211Parameter> PARAMETERS = List.of(P211Parameter.values());
  private static final List<String> SHORT_NAMES =
      List.of(
          "Ud", "eS", "di", "nd", "Fn", "FL", "cn", "FA", "in", "Sc", "PL", "tr", "SA", "rA", "rd",
          "rr", "dr", "b2", "S2", "bd", "nA", "tA", "Ci", "dt", "rt");

  private static final int TITLE = -1;
  private static final int PASSWORD = PARAMETERS.size();

  private static final int LEAVE = 1;
  private static final int SAVE = 5;
  private static final int CLEAR_TOTALISER = 1111;
  private static final int FACTORY_SETTINGS = 3636;

  private final Unit unit;
  private final String title;
  private final int width;
  private P211Config draft;
  private int step = TITLE;

  /** The value on the display, or null while that shows a name. */
  private @Nullable Digits value;

  ConfigMenu(Unit unit, String title) {
    this.unit = unit;
    this.title = title;
    this.draft = unit.config();
    this.width = draft.digits();
  }

  void press(P211Key key) {
    if (key == P211Key.R) {
      goTo(PASSWORD);
    } else if (key == P211Key.S) {
      select();
    } else if (value != null && step != PASSWORD && isStepped(PARAMETERS.get(step))) {
      if (key == P211Key.UP) {
        stepUp(PARAMETERS.get(step), value.value());
      }
    } else if (value != null && key == P211Key.UP) {
      value.up();
    } else if (value != null) {
      value.left();
    }
  }

  private void select() {
    if (step == TITLE) {
      goTo(0);
    } else if (value == null) {
      if (step == PASSWORD) {
        value = new Digits(0, 4, 0, false);
      } else {
        show(PARAMETERS.get(step), draft.get(PARAMETERS.get(step)));
      }
    } else if (step == PASSWORD) {
      enterPassword(value.value());
    } else {
      accept(PARAMETERS.get(step), value.value());
    }
  }

  private void accept(P211Parameter parameter, int digits) {
    try {
      draft = draft.with(parameter, BigDecimal.valueOf(digits, draft.get(parameter).scale()));
      goTo(step + 1);
    } catch (IllegalArgumentException invalid) {
      show(parameter, draft.min(parameter));
    }
  }

  private void enterPassword(int password) {
    switch (password) {
      case LEAVE -> {}
      case SAVE -> unit.save(draft);
      case FACTORY_SETTINGS -> unit.save(P211Config.factory().withDigits(width));
      case CLEAR_TOTALISER -> unit.counter.setTotaliser(0);
      default -> {
        goTo(0);
        return;
      }
    }
    unit.restart();
  }

  private void goTo(int first) {
    Settings settings = new Settings(draft);
    step = first;
    while (step < PASSWORD && !settings.shows(PARAMETERS.get(step))) {
      step++;
    }
    value = null;
  }

  private void show(P211Parameter parameter, BigDecimal number) {
    value =
        new Digits(
            number.unscaledValue().intValueExact(),
            draft.max(parameter).precision(),
            number.scale(),
            draft.min(parameter).signum() < 0);
  }

  /** Tells whether the up key alone steps through the parameter's values. */
  private boolean isStepped(P211Parameter parameter) {
    return parameter == P211Parameter.BAUD || draft.max(parameter).precision() == 1;
  }

  private void stepUp(P211Parameter parameter, int present) {
    BigDecimal next =
        BigDecimal.valueOf(
            switch (parameter) {
              case BAUD -> 2L * present;
              case QUADRATURE_FACTOR -> 4L * present;
              default -> present + 1L;
            });
    show(parameter, next.compareTo(draft.max(parameter)) > 0 ? draft.min(parameter) : next);
  }

  String text() {
    if (value != null) {
      return value.text(width);
    }
    if (step == TITLE) {
      return title;
    }
    if (step == PASSWORD) {
      return width == 4 ? "99.PS" : "99.PASS";
    }
    P211Parameter parameter = PARAMETERS.get(step);
    return parameter.number() + "." + (width == 4 ? SHORT_NAMES.get(step) : parameter.mnemonic());
  }

  OptionalInt blinkingDigit() {
    return value == null ? OptionalInt.empty() : value.blinking(width);
  }
}
