package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.ce2ar00.protocol.Sample.Load;
import io.github.modsys.exchange.LateReply;
import io.github.modsys.spi.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a bus knows of its CE2AR00 between calls. A new bus assumes the worst of the process before
 * it: that this has just asked for a reading and sent a preset. Touched only in turns.
 */
final class PortState {
  /** Digits that may not be the count, in a reading that the device may have begun before then. */
  private record Doubt(IntPredicate digits, long until) {}

  /** The timeout that the process before is taken to have had. */
  private static final long USUAL_TIMEOUT = 300_000_000;

  /** The start of a reading whose end has not come yet. */
  final StringBuilder unfinished = new StringBuilder();

  /** When the stream last gave a reading, unless a command or a failure has come since. */
  OptionalLong followedUntil = OptionalLong.empty();

  /** When the device is taken to have acted on the last command. */
  long actedAt;

  /** The reply to an earlier question, of this program or of the one before it. */
  final LateReply lateReply;

  /** Whether the device has been heard to keep silent, and has sent nothing unasked since. */
  boolean waitsToBeAsked;

  @Nullable Load load;

  private final List<Doubt> doubts = new ArrayList<>();

  /** Until when a preset from the process before may be on display, in place of the count. */
  private final long inheritedUntil;

  private @Nullable Sample first;

  private PortState(long openedAt, CounterSetup setup) {
    actedAt = openedAt + setup.setting().format().wireNanos(Frames.LONGEST) + setup.orderNanos();
    long shownUntil = actedAt + setup.presetShownNanos();
    if (setup.streams()) {
      lateReply = new LateReply(actedAt + USUAL_TIMEOUT);
      inheritedUntil = shownUntil + USUAL_TIMEOUT;
    } else {
      lateReply = new LateReply(openedAt + Math.max(shownUntil - openedAt, 2 * USUAL_TIMEOUT));
      inheritedUntil = openedAt;
    }
  }

  static PortState of(Turn turn, CounterSetup setup) {
    return turn.shared(PortState.class, 0, () -> new PortState(turn.openedAt(), setup));
  }

  void loading(int digits, long now) {
    load = new Load(load == null ? 1 : load.serial() + 1, digits, now);
  }

  /** Distrusts some digits until an instant. */
  void doubt(Turn turn, IntPredicate digits, long until) {
    long oldest = turn.nanoTime() - turn.timeout().toNanos() - 2 * CounterConversation.PERIOD;
    doubts.removeIf(doubt -> oldest - doubt.until() > 0);
    doubts.add(new Doubt(digits, until));
  }

  /** Tells whether a reading must be the count, and not a preset on display or an old count. */
  boolean trusts(Sample sample) {
    first = first == null ? sample : first;
    // A preset on display stands still, so a stream that moves need not be waited out.
    if (sample.digits() == first.digits() && inheritedUntil - sample.notAfter() > 0) {
      return false;
    }
    return doubts.stream()
        .noneMatch(
            doubt ->
                doubt.until() - sample.notBefore() > 0 && doubt.digits().test(sample.digits()));
  }
}
