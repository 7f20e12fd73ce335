package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.ce2ar00.protocol.Sample.CountChange;
import io.github.modsys.exchange.LateReply;
import io.github.modsys.spi.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a bus knows of its CE2AR00 between calls. A new bus assumes the worst case: that the
 * previous process has just requested a reading and sent a preset. It is used only during turns.
 */
final class CounterState {
  /** Digits that may not be the count, if the device began to send them before this instant. */
  private record Distrusted(IntPredicate digits, long until) {}

  /** The timeout that the previous process is assumed to have used. */
  private static final long USUAL_TIMEOUT = 300_000_000;

  /** The start of a reading whose end has not come yet. */
  final StringBuilder unfinished = new StringBuilder();

  /** When the stream last gave a reading, unless a command or a failure has come since. */
  OptionalLong lastReadingAt = OptionalLong.empty();

  /** When the device is assumed to have carried out the last command. */
  long readyAt;

  /** The reply to an earlier request, of this process or the previous one. */
  final LateReply lateReply;

  /** Whether the device was silent when we listened, and has not sent on its own since. */
  boolean knownNotToStream;

  @Nullable CountChange lastChange;

  private final List<Distrusted> distrusted = new ArrayList<>();

  /** Until when a preset from the previous process may be on display, in place of the count. */
  private final long oldPresetShownUntil;

  private @Nullable Sample first;

  private CounterState(long openedAt, CounterSetup setup) {
    readyAt = openedAt + setup.setting().format().wireNanos(Frames.LONGEST) + setup.commandNanos();
    long shownUntil = readyAt + setup.presetShownNanos();
    if (setup.streams()) {
      lateReply = new LateReply(readyAt + USUAL_TIMEOUT);
      oldPresetShownUntil = shownUntil + USUAL_TIMEOUT;
    } else {
      lateReply = new LateReply(openedAt + Math.max(shownUntil - openedAt, 2 * USUAL_TIMEOUT));
      oldPresetShownUntil = openedAt;
    }
  }

  static CounterState of(Turn turn, CounterSetup setup) {
    return turn.shared(CounterState.class, 0, () -> new CounterState(turn.openedAt(), setup));
  }

  void noteCountChange(int digits, long now) {
    lastChange = new CountChange(lastChange == null ? 1 : lastChange.sequence() + 1, digits, now);
  }

  /** Distrusts some digits until an instant. */
  void distrust(Turn turn, IntPredicate digits, long until) {
    long oldest =
        turn.nanoTime() - turn.timeout().toNanos() - 2 * CounterConversation.STREAM_PERIOD;
    distrusted.removeIf(each -> oldest - each.until() > 0);
    distrusted.add(new Distrusted(digits, until));
  }

  /** Tells whether a reading must be the count, and not a preset on display or an old count. */
  boolean trusts(Sample sample) {
    first = first == null ? sample : first;
    // A preset on display does not change, so a reading that has changed is the count.
    if (sample.digits() == first.digits() && oldPresetShownUntil - sample.notAfter() > 0) {
      return false;
    }
    return distrusted.stream()
        .noneMatch(
            each -> each.until() - sample.notBefore() > 0 && each.digits().test(sample.digits()));
  }
}
