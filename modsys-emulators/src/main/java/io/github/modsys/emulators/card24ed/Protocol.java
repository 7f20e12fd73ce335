package io.github.modsys.emulators.card24ed;

import static io.github.modsys.emulators.card24ed.Card.CHANNELS;

import io.github.modsys.emulators.Card24edEmulator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Answers the card's eight commands, and ignores anything else. */
public final class Protocol {
  /** The manual's second number and the arguments of each command, by its first number. */
  private static final int[] SECOND = {3, 5, 5, 4, 7, 3, 4, 4};

  private static final int[] ARGUMENTS = {0, 0, 0, 1, 1, 1, 2, 1};
  private static final int LAST_BLOCK = 29;
  private static final byte[] NO_DATA = {};

  private final Card card;
  private final Card24edEmulator.Framing framing;

  /** The byte that answers the request for the board type. Needs no lock. */
  public volatile int boardType = '6';

  public Protocol(Card card, Card24edEmulator.Framing framing) {
    this.card = card;
    this.framing = framing;
  }

  /** Acts on a frame that has the card's address, and returns the reply, which may be empty. */
  public byte[] answer(byte[] frame) {
    for (int number = 0; number < SECOND.length; number++) {
      byte[] command = framing.command(number, SECOND[number]);
      int first = 1 + command.length;
      int end = first + ARGUMENTS[number];
      if (frame.length < end || !Arrays.equals(command, Arrays.copyOfRange(frame, 1, first))) {
        continue;
      }
      byte[] check = framing.requestCheck(Arrays.copyOf(frame, end));
      if (!Arrays.equals(check, Arrays.copyOfRange(frame, end, frame.length))) {
        return NO_DATA;
      }
      byte[] data = execute(number, end > first ? frame[first] & 0xFF : 0, frame[end - 1] & 0xFF);
      if (data == null) {
        return NO_DATA;
      }
      byte[] tail = framing.replyCheck(Arrays.copyOf(frame, end), data.clone());
      return ByteBuffer.allocate(data.length + tail.length).put(data).put(tail).array();
    }
    return NO_DATA;
  }

  private byte @Nullable [] execute(int number, int argument, int lastArgument) {
    return switch (number) {
      case 0 -> new byte[] {(byte) boardType};
      case 1 -> packed(Channel::isActive);
      case 2 -> takeLatches();
      case 3 ->
          argument < CHANNELS
              ? new byte[] {(byte) (card.channel(argument).isActive() ? 1 : 0)}
              : null;
      case 4 -> counter(argument);
      case 5 -> reset(argument);
      case 6 -> argument < Card.MEMORY ? poke(argument, lastArgument) : null;
      default -> argument < Card.MEMORY ? new byte[] {(byte) card.peek(argument)} : null;
    };
  }

  private byte[] packed(Predicate<Channel> state) {
    byte[] bytes = new byte[3];
    for (int input = 0; input < CHANNELS; input++) {
      if (state.test(card.channel(input))) {
        bytes[2 - input / 8] |= (byte) (1 << (input % 8));
      }
    }
    return bytes;
  }

  private byte[] takeLatches() {
    byte[] latches = packed(Channel::isLatched);
    for (int input = 0; input < CHANNELS; input++) {
      card.channel(input).clearLatch();
    }
    return latches;
  }

  private byte[] counter(int number) {
    if (number < CHANNELS) {
      return ByteBuffer.allocate(4).putInt((int) card.channel(number).counter()).array();
    }
    byte[] timers = new byte[4];
    for (int i = 0; i < timers.length; i++) {
      timers[i] = (byte) (number > LAST_BLOCK ? 255 : inBlock(number, i).timer());
    }
    return timers;
  }

  private byte[] reset(int number) {
    if (number < CHANNELS) {
      card.reset(card.channel(number));
    } else if (number <= LAST_BLOCK) {
      for (int i = 0; i < 4; i++) {
        inBlock(number, i).clearTimer();
      }
    }
    return NO_DATA;
  }

  private Channel inBlock(int number, int place) {
    return card.channel(4 * (number - CHANNELS) + place);
  }

  private byte[] poke(int position, int value) {
    card.poke(position, value);
    return NO_DATA;
  }
}
