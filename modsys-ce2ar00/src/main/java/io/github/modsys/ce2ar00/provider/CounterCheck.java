package io.github.modsys.ce2ar00.provider;

import io.github.modsys.BadReplyException;
import io.github.modsys.LineFormat;
import io.github.modsys.NoReplyException;
import io.github.modsys.ce2ar00.protocol.CounterConversation;
import io.github.modsys.ce2ar00.protocol.CounterSetup;
import io.github.modsys.ce2ar00.protocol.DecodedSetting;
import io.github.modsys.ce2ar00.protocol.DecodedSetting.Mode;
import io.github.modsys.ce2ar00.protocol.Frames;
import io.github.modsys.ce2ar00.protocol.SettingSearch;
import io.github.modsys.spi.Examination;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Tests whether a real CE2AR00 behaves as the driver expects, as far as reading can show. */
final class CounterCheck {
  private final Examination exam;
  private final Optional<String> given;
  private CounterSetup setup;

  /**
   * Begins a check.
   *
   * @param given the digits of setting 4 in the device's name. Without them, the setup's are a
   *     guess
   */
  CounterCheck(Examination exam, CounterSetup setup, Optional<String> given) {
    this.exam = exam;
    this.setup = setup;
    this.given = given;
  }

  void run() {
    if (!findSetting()) {
      return;
    }
    boolean knowsDecimals;
    try {
      padding();
      knowsDecimals = decimals();
    } catch (NoReplyException | BadReplyException e) {
      exam.withholdName("It stopped answering before its decimal point was tested. Check again.");
      throw e;
    }
    display(
        "it sends its count while it shows the totaliser",
        "Make input V.T. (4B) active and keep it so",
        "Release V.T.",
        "While V.T. is active");
    display(
        "it sends its count while it shows a setting",
        "Press * once",
        "Press #.",
        "While a setting is open");
    sign();
    CommandExperiments experiments = new CommandExperiments(exam, setup);
    experiments.orderTime();
    experiments.presetOnDisplay(knowsDecimals);
  }

  private boolean findSetting() {
    SettingSearch search = new SettingSearch(setup);
    Duration timeout = setup.bus().timeout();
    Duration longTimeout = Collections.max(List.of(timeout, SettingSearch.SLOWEST_STREAM));
    Optional<LineFormat> found = search.format(timeout).or(() -> search.format(longTimeout));
    Optional<Duration> period = found.flatMap(search::streamPeriod);
    Optional<Mode> mode =
        period.map(each -> Mode.CONTINUOUS).or(() -> found.flatMap(search::requestMode));
    if (found.isEmpty() || mode.isEmpty()) {
      exam.differs("it sends a reading in one of its formats and modes", search.evidence());
      exam.withholdName("Check the wires at 8B (Tx), 9B (Rx) and 10B (ground).");
      return false;
    }
    DecodedSetting named = setup.setting();
    boolean anyFormat =
        found.get().baud() == 1200
            && search.answersIn(LineFormat.of(9600, LineFormat.Parity.NONE), timeout);
    if (anyFormat) {
      exam.notTried("its speed and format are " + named.format(), "the port ignores both");
    } else {
      compare("its speed and format are ", named.format().toString(), found.get().toString());
    }
    compare("its mode is ", named.mode().toString(), mode.get().toString());
    use(new DecodedSetting(mode.get(), named.decimals(), anyFormat ? named.format() : found.get()));
    return period.map(each -> stream(each, timeout)).orElse(true);
  }

  private void compare(String subject, String named, String found) {
    if (given.isEmpty()) {
      exam.held(subject + "as the manual allows", found);
    } else if (named.equals(found)) {
      exam.held(subject + named, "a reading came");
    } else {
      exam.differs(subject + named, "found " + found);
    }
  }

  private void use(DecodedSetting setting) {
    if (given.isEmpty() || !setting.equals(setup.setting())) {
      exam.needs("setting4", digits(setting));
    }
    setup = setup.with(setting);
  }

  /** Keeps the owner's first digit, which does not show on the wire. */
  private String digits(DecodedSetting setting) {
    return given.orElse("0").charAt(0) + setting.digits().substring(1);
  }

  /** Tells whether the stream can be read with this timeout. */
  private boolean stream(Duration period, Duration timeout) {
    String assumption = "it streams a reading at least each 100 ms";
    String seen = "one came each " + period.toMillis() + " ms";
    if (period.toMillis() <= 130) {
      exam.held(assumption, seen);
    } else {
      exam.differs(assumption, seen);
    }
    if (period.toMillis() <= 130 || period.compareTo(timeout) <= 0) {
      return true;
    }
    Duration needed = Duration.ofMillis(period.toMillis() / 50 * 100 + 100);
    exam.portNeeds("timeout", needed);
    exam.withholdName(
        "Its stream is slow: check again with a timeout of " + needed.toMillis() + "ms.");
    return false;
  }

  private void padding() {
    String assumption = "it sends leading zeros";
    String text =
        setup.turn(
            "read metres",
            turn -> {
              CounterConversation conversation = new CounterConversation(turn, setup);
              conversation.read(false);
              return conversation.lastText();
            });
    String seen = "it sent \"" + text + "\"";
    if (text.contains(" ")) {
      exam.differs(assumption, seen + ", with blanks, which the driver accepts");
    } else if (text.matches("-?0.*")) {
      exam.held(assumption, seen);
    } else {
      exam.notTried(assumption, seen + ", which needs none");
    }
  }

  /** Finds where the decimal point is, and tells whether it could. */
  private boolean decimals() {
    DecodedSetting named = setup.setting();
    String assumption = named.decimals() == 2 ? "it sends ddd.dd m" : "it sends dddd.d m";
    Optional<BigDecimal> shown =
        exam.askNumber(assumption, "Stop the machine at 1 m or more. What does the display show?");
    int digits = readDigits();
    if (shown.isPresent()) {
      String seen = "the display shows %s, and it sent %s".formatted(shown.get(), digits);
      long centimetres = Math.abs(shown.get().movePointRight(2).longValue());
      boolean fitsCentimetres = centimetres % Frames.RANGE == Math.abs(digits);
      boolean fitsDecimetres = Math.abs(centimetres - 10L * Math.abs(digits)) < 10;
      if (fitsCentimetres != fitsDecimetres) {
        use(withDecimals(fitsCentimetres ? 2 : 1));
        if (setup.setting().equals(named)) {
          exam.held(assumption, seen);
        } else {
          exam.differs(assumption, seen);
        }
        if (fitsCentimetres && centimetres >= Frames.RANGE) {
          exam.held("a count past 999.99 m is sent as its low five digits", seen);
        }
        return true;
      }
      if (!fitsCentimetres) {
        exam.differs(assumption, seen);
        exam.withholdName(
            "Its reading is not what the display shows. If the machine stood still, please send a"
                + " report.");
        return false;
      }
      exam.notTried(assumption, seen + ", which fits both");
    }
    DecodedSetting other = withDecimals(named.decimals() == 2 ? 1 : 2);
    exam.advise(
        ("Look at the display before you use this name: the device does not send the decimal point."
                + " With `setting4=%s` it reads %s m, and with `setting4=%s` %s m. Five presses of *"
                + " show which it has.")
            .formatted(
                digits(named),
                BigDecimal.valueOf(digits, named.decimals()),
                digits(other),
                BigDecimal.valueOf(digits, other.decimals())));
    return false;
  }

  private DecodedSetting withDecimals(int decimals) {
    return new DecodedSetting(setup.setting().mode(), decimals, setup.setting().format());
  }

  private void display(String assumption, String task, String undo, String during) {
    int count = readDigits();
    if (exam.ask(assumption, "Keep the machine stopped. " + task + ", and press Enter.")
        .isEmpty()) {
      return;
    }
    int sent = readDigits();
    exam.ask(assumption, undo + " Then press Enter.");
    String seen = "it sent %s, and %s before".formatted(sent, count);
    if (count == 0 || readDigits() != count) {
      exam.notTried(assumption, "the count must stand still, and not at zero");
    } else if (sent == count) {
      exam.held(assumption, seen);
    } else {
      exam.differs(assumption, seen);
      exam.advise(
          during + " it sends that number as if it were the length, and no driver can tell.");
    }
  }

  private void sign() {
    String assumption = "a negative count is sent with its sign";
    Optional<BigDecimal> shown =
        exam.askNumber(
            assumption,
            "If the count may be lost, press B and turn back by 1 m. What does the display show?");
    if (shown.isEmpty()) {
      return;
    }
    int digits = readDigits();
    String seen = "the display shows %s, and it sent %s".formatted(shown.get(), digits);
    if (shown.get().signum() >= 0 || digits == 0) {
      exam.notTried(assumption, seen);
    } else if (digits < 0) {
      exam.held(assumption, seen);
    } else {
      exam.differs(assumption, seen);
      exam.advise(
          "Switch negative counting off, or a negative count is read as a positive one: power up"
              + " with the reset held, and release it while the display shows 00.");
    }
  }

  private int readDigits() {
    return Ce2ar00Provider.counter(setup).metres().unscaledValue().intValue();
  }
}
