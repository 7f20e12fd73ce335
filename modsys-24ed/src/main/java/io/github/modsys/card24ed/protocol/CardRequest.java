package io.github.modsys.card24ed.protocol;

import java.util.Arrays;

/** One command to one card in one framing: its bytes, and which replies fit it. */
final class CardRequest {
  final Command command;
  private final FramingRules rules;
  private final byte[] body;
  private final byte[] frame;
  private final int replyLength;

  CardRequest(FramingRules rules, int address, Command command, int... arguments) {
    this.command = command;
    this.rules = rules;
    byte[] bytes = join(new byte[] {(byte) address}, rules.command(command.first, command.second));
    for (int argument : arguments) {
      bytes = join(bytes, new byte[] {(byte) argument});
    }
    body = bytes;
    frame = join(body, rules.requestCheck(body.clone()));
    int width = rules.replyCheck(body.clone(), new byte[command.replyBytes]).length;
    if (width < 1 || width > 8 || frame.length > 16) {
      throw new IllegalArgumentException(
          "a framing must give a reply checksum of 1 to 8 bytes, and requests of at most 16");
    }
    replyLength = command.replyBytes + width;
  }

  byte[] frame() {
    return frame.clone();
  }

  int replyLength() {
    return replyLength;
  }

  /** Tells whether exactly these bytes are a reply that the card can give. */
  boolean fits(byte[] reply) {
    if (reply.length != replyLength) {
      return false;
    }
    return Arrays.equals(reply, replyWith(Arrays.copyOf(reply, command.replyBytes)))
        && (command != Command.INO || value(reply) <= 1);
  }

  /** Returns the whole reply that has this data. */
  byte[] replyWith(byte[] data) {
    return join(data, rules.replyCheck(body.clone(), data.clone()));
  }

  /** Returns a fitting reply's data as one number, high byte first. */
  long value(byte[] reply) {
    long value = 0;
    for (int i = 0; i < command.replyBytes; i++) {
      value = (value << 8) | (reply[i] & 0xFF);
    }
    return value;
  }

  @Override
  public String toString() {
    return CardExchange.HEX.formatHex(frame);
  }

  static byte[] join(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
