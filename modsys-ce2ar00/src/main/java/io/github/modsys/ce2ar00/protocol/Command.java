package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.WrongDeviceException;
import io.github.modsys.ce2ar00.protocol.DecodedSetting.Mode;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A command that changes the device, and that the device does not answer.
 *
 * @param description what it is called in messages
 * @param letter A resets, B sets the preset, C sets the count
 * @param digits the preset or the count, if it has one
 */
public record Command(String description, char letter, OptionalInt digits) {
  /** Sends each command once. If that fails after the first, the error says which were sent. */
  public static void sendAll(Turn turn, CounterSetup setup, List<Command> commands) {
    if (setup.setting().mode() == Mode.ONE_CHARACTER) {
      refuseIfStreaming(turn, setup);
    }
    String sent = "";
    for (Command command : commands) {
      String progress = "Of the commands, " + sent + command.description;
      turn.adviseIfOutcomeUnknown(progress + " was not sent.");
      command.send(turn, setup, progress + " may have been sent.");
      sent += command.description + " was sent, ";
    }
  }

  /** A device that streams seems to answer each M, but it ignores one-character commands. */
  private static void refuseIfStreaming(Turn turn, CounterSetup setup) {
    CounterState state = CounterState.of(turn, setup);
    CounterConversation conversation = new CounterConversation(turn, setup);
    if (conversation.hasBacklog() || !state.knownNotToStream) {
      state.knownNotToStream = false;
      if (conversation.streamPeriod(5 * CounterConversation.STREAM_PERIOD / 2).isPresent()) {
        String digits =
            new DecodedSetting(
                    Mode.CONTINUOUS, setup.setting().decimals(), setup.setting().format())
                .digits();
        throw new WrongDeviceException(
            ("%s: it sends readings without a request, so it is in continuous mode and would"
                    + " ignore a one-character command. Read its setting 4 after five presses of *:"
                    + " it may be `%s`.")
                .formatted(
                    turn.describe("could not"),
                    DeviceSpec.inCallersForm(
                        "Setting4.of(\"" + digits + "\")", "setting4=" + digits)));
      }
      state.knownNotToStream = true;
    }
  }

  private void send(Turn turn, CounterSetup setup, String adviceOnceSent) {
    Mode mode = setup.setting().mode();
    byte[] frame =
        digits.isPresent()
            ? Frames.command(mode, letter, digits.getAsInt())
            : Frames.command(mode, letter);
    CounterState state = CounterState.of(turn, setup);
    turn.pauseUntil(state.readyAt);
    long start = turn.nanoTime();
    long busy = turn.format().wireNanos(frame.length) + setup.commandNanos();
    // A command may be sent even if the call fails, so its effects are noted first.
    Outgoing outgoing =
        Outgoing.change(frame)
            .justBefore(
                () -> {
                  turn.adviseIfOutcomeUnknown(adviceOnceSent);
                  state.readyAt = turn.nanoTime() + busy;
                  turn.keepQuietUntil(state.readyAt);
                  noteEffects(turn, setup, state, start);
                });
    turn.send(setup.streams() ? outgoing.whileHearing() : outgoing);
  }

  private void noteEffects(Turn turn, CounterSetup setup, CounterState state, long sentAt) {
    state.lastReadingAt = OptionalLong.empty();
    if (letter != 'C' && digits.isPresent()) {
      state.distrust(
          turn, read -> read == digits.getAsInt(), state.readyAt + setup.presetShownNanos());
    }
    if (letter != 'B') {
      int count = letter == 'C' ? digits.orElseThrow() : 0;
      state.noteCountChange(count, sentAt);
      if (setup.streams()) {
        // A delayed stream still brings the old count.
        state.distrust(turn, read -> read != count, state.readyAt);
      }
    }
  }
}
