package io.github.modsys.card24ed.protocol;

import io.github.modsys.card24ed.protocol.NamedRules.Coverage;
import io.github.modsys.card24ed.protocol.NamedRules.Packing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Calculates which of all named framings a card may use. It sends nothing. */
public final class Candidates {
  private static final Checksum CRC16 = Checksum.named("crc16");

  private Candidates() {}

  /** Returns one framing for each possible form of the request for the board type. */
  static List<NamedRules> boardTypeProbes() {
    List<NamedRules> boardTypeProbes = new ArrayList<>();
    layouts().forEach(layout -> boardTypeProbes.add(layout.with(CRC16)));
    Checksum xor = Checksum.named("xor");
    for (Packing packing : Packing.values()) {
      for (int init = 0; init < 256; init++) {
        boardTypeProbes.add(new NamedRules(packing, xor.with(init, 0), Coverage.DATA, true));
      }
    }
    return boardTypeProbes;
  }

  /**
   * Returns every framing in which this request for the board type can have this reply, and a few
   * more. Within each packing the likeliest come first.
   */
  static List<NamedRules> fittingExchange(byte[] frame, byte[] reply) {
    int length = frame.length - (reply.length - 1);
    byte[] request = Arrays.copyOf(frame, length);
    byte[] command = Arrays.copyOfRange(frame, 1, length);
    List<NamedRules> found = new ArrayList<>();
    for (NamedRules layout : layouts()) {
      if (!Arrays.equals(command, layout.command(0, Command.BOARD_TYPE.second))) {
        continue;
      }
      if (reply.length > 2) {
        found.add(layout.with(CRC16));
      } else {
        addFitting(layout, request, frame[length], reply, found);
      }
    }
    found.sort(Comparator.comparing(NamedRules::packing).thenComparing(NamedRules::unlikeliness));
    return found;
  }

  /** Tells whether all these framings send and accept the same bytes at an address. */
  public static boolean actAlike(List<NamedRules> framings, int address) {
    return framings.stream().map(framing -> sample(framing, address)).distinct().count() == 1;
  }

  /** For each start value, the request's checksum gives the final XOR. The reply's tests both. */
  private static void addFitting(
      NamedRules layout, byte[] request, byte check, byte[] reply, List<NamedRules> found) {
    byte[] inRequest = layout.covered(request);
    byte[] inReply = layout.covered(request, new byte[] {check}, new byte[] {reply[0]});
    for (Checksum checksum : Checksum.ofOneByte()) {
      for (int init = 0; init < 256; init++) {
        int xorOut = checksum.from(init, inRequest) ^ (check & 0xFF);
        // An XOR or sum with a final XOR equals xor, sum or negsum with another start value.
        if ((xorOut == 0 || checksum.isCrc8())
            && (checksum.from(init, inReply) ^ xorOut) == (reply[1] & 0xFF)) {
          found.add(layout.with(checksum.with(init, xorOut)));
        }
      }
    }
  }

  /** Returns each packing with each choice of the bytes that the checksums cover. */
  private static List<NamedRules> layouts() {
    List<NamedRules> layouts = new ArrayList<>();
    for (Packing packing : Packing.values()) {
      for (Coverage coverage : Coverage.values()) {
        Stream.of(true, false)
            .forEach(address -> layouts.add(new NamedRules(packing, CRC16, coverage, address)));
      }
    }
    return layouts;
  }

  /** Returns an exchange of each command, several times with different arguments and data. */
  private static List<String> sample(NamedRules framing, int address) {
    Random random = new Random(0);
    List<String> frames = new ArrayList<>();
    for (int round = 0; round < 8; round++) {
      for (Command command : Command.values()) {
        int[] arguments = random.ints(command.arguments(), 0, 256).toArray();
        byte[] data = new byte[command.replyBytes];
        random.nextBytes(data);
        CardRequest request = new CardRequest(framing, address, command, arguments);
        frames.add(request + " " + CardExchange.HEX.formatHex(request.replyWith(data)));
      }
    }
    return frames;
  }
}
