package io.github.modsys.card24ed.provider;

import io.github.modsys.BadReplyException;
import io.github.modsys.NoReplyException;
import io.github.modsys.card24ed.Card24ed;
import io.github.modsys.card24ed.Framing;
import io.github.modsys.card24ed.protocol.CardInputs;
import io.github.modsys.card24ed.protocol.CardSetup;
import io.github.modsys.card24ed.protocol.FramingSearch;
import io.github.modsys.card24ed.protocol.NamedRules;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** Tests whether a real 24ED behaves as the driver expects, for {@code modsys check}. */
final class CardCheck {
  /** How far a counter can be ahead of its saved copy. */
  private static final long MAX_UNSAVED_PULSES =
      CardInputs.mostPulses(70_000_000_000L, CardInputs.TOP_HERTZ);

  private final Examination exam;
  private final Card24ed card;

  private CardCheck(Examination exam, Card24ed card) {
    this.exam = exam;
    this.card = card;
  }

  static void run(Examination exam, CardSetup setup, Optional<NamedRules> given) {
    String assumption =
        given.isPresent() ? "it speaks the framing that was named" : "its framing is built in";
    NamedRules framing;
    try {
      framing = FramingSearch.amongAll(setup, given).run();
    } catch (NoReplyException | BadReplyException e) {
      exam.differs(assumption, String.valueOf(e.getMessage()));
      exam.withholdName(
          "Try another address, or another speed as in `%s,baud=19200`.".formatted(setup.name()));
      return;
    }
    exam.needs("framing", framing.name());
    if (given.map(List::of).orElseGet(NamedRules::builtIn).contains(framing)) {
      exam.held(assumption, framing.name());
    } else {
      exam.differs(assumption, "it speaks " + framing.name());
    }
    Card24ed card = Card24edProvider.builder(setup).build(Framing.named(framing.name()));
    int type = boardType(exam, card);
    CardCheck check =
        new CardCheck(exam, Card24edProvider.builder(setup).boardType(type).build(card.framing()));
    check.savedCounters();
    check.inputBit(0);
    check.inputBit(CardInputs.INPUTS - 1);
    check.timer();
    check.memoryWrite();
    check.timerReset();
  }

  private static int boardType(Examination exam, Card24ed card) {
    String assumption = "its board type is 49 or 54";
    int type = card.boardType();
    if (CardSetup.isInManual(type)) {
      exam.held(assumption, "it is " + type);
      exam.drop("boardtype");
    } else {
      exam.differs(assumption, "it is " + type);
      exam.needs("boardtype", String.valueOf(type));
      exam.advise("Use this name only if the card's label says 24ED: its board type is unusual.");
    }
    return type;
  }

  private void savedCounters() {
    String assumption = "it saves a counter high byte first";
    List<Long> counters = card.counters();
    int input = counters.indexOf(Collections.max(counters));
    long saved = card.memory().savedCounter(input);
    long now = card.counter(input);
    long reversed = Integer.toUnsignedLong(Integer.reverseBytes((int) saved));
    boolean highFirst = saved <= now && now - saved <= MAX_UNSAVED_PULSES;
    boolean lowFirst = reversed <= now && now - reversed <= MAX_UNSAVED_PULSES;
    String seen = "counter %s is %s, and is saved as %08X".formatted(input, now, saved);
    if (highFirst == lowFirst) {
      exam.notTried(assumption, seen + ": give it some pulses, and check again a minute later");
    } else if (highFirst) {
      exam.held(assumption, seen);
    } else {
      exam.differs(assumption, seen);
      exam.advise("Do not use `savedCounter`: this card saves the low byte first.");
    }
  }

  private void inputBit(int input) {
    String assumption = "input E%1$s is bit %1$s".formatted(input);
    String terminal = "E" + input;
    if (!asked(assumption, "Leave " + terminal + " open and all other inputs as they are")) {
      return;
    }
    int open = card.inputs().bits();
    if (!asked(assumption, "Connect " + terminal + " to ground, leave it connected")) {
      return;
    }
    int changed = open ^ card.inputs().bits();
    if (Integer.bitCount(changed) != 1) {
      exam.notTried(assumption, Integer.bitCount(changed) + " inputs changed, instead of one");
    } else if (changed == 1 << input) {
      exam.held(assumption, "that bit alone changed");
    } else {
      exam.differs(assumption, "bit " + Integer.numberOfTrailingZeros(changed) + " changed");
      exam.withholdName("The driver would mix up this card's inputs. Please send a report.");
    }
  }

  private void timer() {
    String assumption = "a timer holds its input's latest activation";
    if (!asked(assumption, "Open E0, close it for about four seconds, open it again")) {
      return;
    }
    Duration first = card.timer(0);
    if (!asked(assumption, "Close E0 for about one second, open it again")) {
      return;
    }
    Duration second = card.timer(0);
    String seen = "it read %s ms, then %s ms".formatted(first.toMillis(), second.toMillis());
    if (first.isZero() && second.isZero()) {
      exam.notTried(assumption, seen + ", as if E0 had not been closed");
    } else if (!second.isZero() && second.compareTo(first) < 0) {
      exam.held(assumption, seen);
    } else {
      exam.differs(assumption, seen);
      exam.advise("Do not take this card's `timers` for the length of the last pulse.");
    }
  }

  private void memoryWrite() {
    String assumption = "it takes a write to its memory";
    AtomicInteger before = new AtomicInteger(-1);
    exam.experiment(
        assumption,
        "The last of the user's own bytes, position 127, will be inverted and put back.",
        () -> {
          before.set(card.memory().peek(127));
          card.memory().poke(127, before.get() ^ 0xFF);
          exam.held(assumption, "the new value was read back");
        },
        () -> {
          if (before.get() >= 0 && card.memory().peek(127) != before.get()) {
            card.memory().poke(127, before.get());
          }
        });
  }

  private void timerReset() {
    String assumption = "number 24 resets the timers of inputs 0 to 3";
    exam.experiment(
        assumption,
        "The timers of inputs 0 to 3 will be erased, and cannot be put back.",
        () -> {
          Duration longest = Collections.max(card.timers().subList(0, CardInputs.TIMERS_PER_BLOCK));
          if (longest.toSeconds() < 1) {
            exam.notTried(assumption, "close E0 for a second or more first");
          } else {
            card.resetTimers(0);
            exam.held(assumption, "the longest was " + longest.toMillis() + " ms, and is gone");
          }
        },
        () -> {});
  }

  private boolean asked(String assumption, String task) {
    return exam.ask(assumption, task + ", and press Enter.").isPresent();
  }
}
