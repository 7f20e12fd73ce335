package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.WrongDeviceException;
import io.github.modsys.ce2ar00.Setting4;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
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
public record Order(String words, char letter, OptionalInt digits) {
  /** Sends each order once. After the first has left, a failure says how far they got. */
  public static void sendAll(Turn turn, CounterSetup setup, List<Order> orders) {
    if (setup.setting().mode() == Setting4.Mode.ONE_CHARACTER) {
      refuseIfStreaming(turn, setup);
    }
    String sent = "";
    for (Order order : orders) {
      String progress = "Of the orders, " + sent + order.words;
      turn.adviseIfOutcomeUnknown(progress + " was not sent.");
      order.send(turn, setup, progress + " may have been sent.");
      sent += order.words + " was sent, ";
    }
  }

  /** A device that streams seems to answer each M, but it ignores one-character orders. */
  private static void refuseIfStreaming(Turn turn, CounterSetup setup) {
    PortState state = PortState.of(turn, setup);
    CounterConversation conversation = new CounterConversation(turn, setup);
    if (conversation.hasBacklog() || !state.waitsToBeAsked) {
      state.waitsToBeAsked = false;
      if (conversation.streamPeriod(5 * CounterConversation.PERIOD / 2).isPresent()) {
        Setting4 named = setup.setting();
        String digits =
            Settings.digits(
                Setting4.of(Setting4.Mode.CONTINUOUS, named.resolution(), named.format()));
        throw new WrongDeviceException(
            ("%s: it sends readings unasked, so it is in continuous mode and would ignore a"
                    + " one-character order. Read its setting 4 after five presses of *: it may be"
                    + " `%s`.")
                .formatted(
                    turn.describe("could not"),
                    DeviceSpec.inCallersForm(
                        "Setting4.of(\"" + digits + "\")", "setting4=" + digits)));
      }
      state.waitsToBeAsked = true;
    }
  }

  private void send(Turn turn, CounterSetup setup, String adviceOnceSent) {
    Setting4.Mode mode = setup.setting().mode();
    byte[] frame =
        digits.isPresent()
            ? Frames.command(mode, letter, digits.getAsInt())
            : Frames.command(mode, letter);
    PortState state = PortState.of(turn, setup);
    turn.pauseUntil(state.actedAt);
    long start = turn.nanoTime();
    long busy = turn.format().wireNanos(frame.length) + setup.orderNanos();
    // An order whose call fails may have left all the same, so its effects are noted beforehand.
    Outgoing outgoing =
        Outgoing.change(frame)
            .justBefore(
                () -> {
                  turn.adviseIfOutcomeUnknown(adviceOnceSent);
                  state.actedAt = turn.nanoTime() + busy;
                  turn.keepQuietUntil(state.actedAt);
                  noteEffects(turn, setup, state, start);
                });
    turn.send(setup.streams() ? outgoing.whileHearing() : outgoing);
  }

  private void noteEffects(Turn turn, CounterSetup setup, PortState state, long sentAt) {
    state.followedUntil = OptionalLong.empty();
    if (letter != 'C' && digits.isPresent()) {
      state.doubt(
          turn, read -> read == digits.getAsInt(), state.actedAt + setup.presetShownNanos());
    }
    if (letter != 'B') {
      int count = letter == 'C' ? digits.orElseThrow() : 0;
      state.loading(count, sentAt);
      if (setup.streams()) {
        // A stream that is held up still brings the old count.
        state.doubt(turn, read -> read != count, state.actedAt);
      }
    }
  }
}
