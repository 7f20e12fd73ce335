package io.github.modsys.ce2ar00;

import io.github.modsys.spi.Turn;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What a bus knows of its CE2AR00 between calls. Touched only in turns. */
final class PortState {
  /** A command that set the count if it arrived: which one it was, its digits, and when it left. */
  record Load(long serial, int digits, long sentAt) {}

  /** The start of a reading whose end has not come yet. */
  final StringBuilder unfinished = new StringBuilder();

  /** When the stream last gave a reading, unless a command or a failure has come since. */
  OptionalLong followedUntil = OptionalLong.empty();

  /** When the device is taken to have acted on the last command. */
  long actedAt;

  @Nullable Load load;

  private PortState(long now) {
    actedAt = now;
  }

  static PortState of(Turn turn) {
    return turn.shared(PortState.class, 0, () -> new PortState(turn.nanoTime()));
  }

  void loading(int digits, long now) {
    load = new Load(load == null ? 1 : load.serial() + 1, digits, now);
  }
}
