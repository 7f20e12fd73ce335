package io.github.modsys.ce2ar00;

import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.spi.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A command that changes the device, and that nothing answers.
 *
 * @param words what it is called in messages
 * @param letter A resets, B sets the preset, C sets the count
 * @param digits the preset or the count, if it has one
 */
record Order(String words, char letter, OptionalInt digits) {
  /** Assumed: the time that the device needs to act, and to tell a lone A from one with digits. */
  private static final long SETTLING = 100_000_000;

  /** Sends each order once. After the first has left, a failure says how far they got. */
  static void sendAll(Turn turn, Setting4.Mode mode, List<Order> orders) {
    List<String> sent = new ArrayList<>();
    for (Order order : orders) {
      int before = turn.framesSent();
      try {
        order.send(turn, mode);
      } catch (ModSysException e) {
        boolean mayHaveLeft = turn.framesSent() > before;
        if (sent.isEmpty() && !mayHaveLeft) {
          throw e;
        }
        sent.add(order.words + (mayHaveLeft ? " may have been sent" : " was not sent"));
        throw new OutcomeUnknownException(
            "%s, and the outcome is unknown: %s. Look at the device. The cause: %s"
                .formatted(turn.describe("failed during"), String.join(", ", sent), e.getMessage()),
            e);
      }
      sent.add(order.words + " was sent");
    }
  }

  private void send(Turn turn, Setting4.Mode mode) {
    byte[] frame =
        digits.isPresent()
            ? Frames.command(mode, letter, digits.getAsInt())
            : Frames.command(mode, letter);
    PortState state = PortState.of(turn);
    state.followedUntil = OptionalLong.empty();
    if (letter != 'B') {
      state.loading(letter == 'C' ? digits.orElseThrow() : 0, turn.nanoTime());
    }
    long sent = mode == Setting4.Mode.CONTINUOUS ? turn.sendWhileHearing(frame) : turn.send(frame);
    state.actedAt = sent + SETTLING;
    if (frame.length == 1) {
      turn.keepQuietUntil(state.actedAt);
    }
  }
}
