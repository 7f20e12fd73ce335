package io.github.modsys.listening;

import static io.github.modsys.Exchange.Outcome.ANSWERED;
import static io.github.modsys.Exchange.Outcome.UNANSWERED;
import static io.github.modsys.listening.Ear.bytes;
import static io.github.modsys.listening.Ear.frame;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.common.Bytes;
import io.github.modsys.spi.Crc16;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FrameSearchTest {
  private static final byte[] READ_COUNT = bytes("F0 03 07 E4 00 02 90 69");
  private static final byte[] COUNT = bytes("F0 03 04 04 05 00 00 0B CD");

  @Test
  void findsTheManualsFramesInOneRunThatBeginsInsideAFrame() {
    List<String> frames =
        List.of(
            "F0 11 85 BC",
            "F0 11 00 02 07 4D 00 37 20 00 12 07 20 04 43 6D 70 54 6F 04 39",
            "F0 10 0B B8 00 02 04 E2 40 00 01 7B DE",
            "F0 10 0B B8 00 02 D6 E8",
            "F0 10 01 40 00 02 03 43 21 00 65 CD 95",
            "F0 10 01 40 00 02 54 C1",
            "F0 03 00 D2 00 01 31 12",
            "F0 03 02 FF 3C 84 70",
            "F0 7E FE 56 53 54 D0 16",
            "F0 03 01 43 00 02 21 02",
            "F0 03 04 34 56 00 12 74 D1");
    Ear ear = new Ear().hear(bytes("00 0B CD " + String.join(" ", frames)));

    assertThat(ear.outcomes())
        .containsExactly(ANSWERED, ANSWERED, ANSWERED, ANSWERED, UNANSWERED, ANSWERED);
    assertThat(ear.pieces.stream().skip(1).map(piece -> piece.bytes().toString()))
        .containsExactlyElementsOf(frames);
  }

  @Property(tries = 150, seed = "25")
  void aCleanLineGivesEachExchangeHoweverItsBytesAreBatched(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<byte[]> frames = traffic(random, 20);
    Ear ear = new Ear();
    feed(ear, join(frames), random);

    assertThat(ear.outcomes()).hasSize(20).containsOnly(ANSWERED);
    assertThat(ear.pieces.stream().map(TimedBytes::bytes))
        .containsExactlyElementsOf(frames.stream().map(Bytes::of).toList());
  }

  @Property(tries = 150, seed = "25")
  void noiseBetweenFramesHidesNoneOfThem(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<byte[]> frames = traffic(random, 10);
    List<byte[]> heard = new ArrayList<>();
    for (byte[] frame : frames) {
      heard.add(junk(random, random.nextInt(12)));
      heard.add(frame);
    }
    Ear ear = new Ear();
    feed(ear, join(heard), random);
    ear.search.end();

    assertThat(ear.pieces.stream().map(TimedBytes::bytes))
        .containsSubsequence(frames.stream().map(Bytes::of).toList());
  }

  @Test
  void fuzzedTrafficLosesNoByteHoldsFewAndYieldsNoReplyThatWasNotSent() {
    SplittableRandom random = new SplittableRandom(25);
    for (int round = 0; round < 300; round++) {
      List<byte[]> frames = traffic(random, 15);
      List<byte[]> heard = frames.stream().map(frame -> damaged(frame, random)).toList();
      byte[] stream = join(heard);
      Ear ear = new Ear();
      feed(ear, stream, random);
      int passed = ear.pieces.stream().mapToInt(piece -> piece.bytes().size()).sum();
      assertThat(stream.length - passed).isLessThan(3 * 268);
      ear.search.end();

      assertThat(join(ear.pieces.stream().map(piece -> piece.bytes().toArray()).toList()))
          .isEqualTo(stream);
      List<Bytes> sent = frames.stream().map(Bytes::of).toList();
      assertThat(ear.exchanges)
          .filteredOn(exchange -> exchange.outcome() == ANSWERED)
          .allMatch(each -> sent.contains(each.request()) && sent.contains(each.reply()));
    }
  }

  @Test
  void aCutReplyThatTheNextRequestCompletesIsNoReply() {
    // Of all 65,536 ways to go on, one makes the next request's first bytes a fitting checksum.
    byte[] cut = null;
    for (int data = 0; cut == null; data++) {
      byte[] whole = {(byte) 0xF0, 3, 4, (byte) (data >> 8), (byte) data, (byte) 0xF0, 3, 7, -28};
      cut = Crc16.isValid(whole, 0, whole.length) ? Arrays.copyOf(whole, 5) : null;
    }
    Ear ear = new Ear().hear(READ_COUNT, cut, READ_COUNT, COUNT);

    assertThat(ear.outcomes()).startsWith(UNANSWERED).hasSize(2);
    assertThat(ear.pieces.get(1).bytes()).isEqualTo(Bytes.of(cut));
  }

  @Test
  void aRepeatedRequestWithAStrayZeroIsNoReply() {
    byte[] read = frame("01 03 04 00 00 02");
    assertThat(Crc16.isValid(Arrays.copyOf(read, 9), 0, 9)).isTrue();

    assertThat(new Ear().hear(read, Arrays.copyOf(read, 9)).outcomes()).doesNotContain(ANSWERED);
    byte[] other = Arrays.copyOf(frame("01 03 04 10 00 02"), 9);
    assertThat(new Ear().hear(read).pause(300).hear(other).outcomes()).doesNotContain(ANSWERED);
  }

  @Test
  void aReplyThatBeginsWithAValidRequestIsStillAReply() {
    byte[] reply = Arrays.copyOf(frame("F0 03 04 12 00 05"), 9);

    assertThat(new Ear().hear(READ_COUNT, reply).outcomes()).containsExactly(ANSWERED);
  }

  @Test
  void aFrameSurvivesALongPauseInsideIt() {
    Ear ear = new Ear().hear(READ_COUNT, Arrays.copyOf(COUNT, 4)).pause(250);

    assertThat(ear.hear(Arrays.copyOfRange(COUNT, 4, 9)).outcomes()).containsExactly(ANSWERED);
  }

  /** Returns requests and their replies, built from the Modbus specification's layouts. */
  private static List<byte[]> traffic(SplittableRandom random, int exchanges) {
    List<byte[]> frames = new ArrayList<>();
    for (int i = 0; i < exchanges; i++) {
      byte device = (byte) random.nextInt(1, 256);
      byte function = new byte[] {1, 2, 3, 3, 3, 4, 5, 6, 15, 16}[random.nextInt(10)];
      int quantity = random.nextInt(1, random.nextInt(4) == 0 ? 124 : 5);
      boolean bits = function <= 2 || function == 15;
      byte[] data = junk(random, bits ? (quantity + 7) / 8 : 2 * quantity);
      byte[] counted = join(List.of(new byte[] {(byte) data.length}, data));
      byte[] head =
          ByteBuffer.allocate(6)
              .put(device)
              .put(function)
              .putShort((short) random.nextInt(0x1000))
              .putShort((short) quantity)
              .array();
      frames.add(Crc16.append(function >= 15 ? join(List.of(head, counted)) : head));
      frames.add(
          Crc16.append(function <= 4 ? join(List.of(Arrays.copyOf(head, 2), counted)) : head));
    }
    return frames;
  }

  private static byte[] damaged(byte[] frame, SplittableRandom random) {
    byte[] flipped = frame.clone();
    flipped[random.nextInt(frame.length)] ^= (byte) (1 << random.nextInt(8));
    return switch (random.nextInt(16)) {
      case 0 -> flipped;
      case 1 -> Arrays.copyOf(frame, random.nextInt(frame.length));
      case 2 -> Arrays.copyOfRange(frame, random.nextInt(frame.length), frame.length);
      case 3 -> junk(random, random.nextInt(600));
      case 4 -> join(List.of(frame, frame));
      case 5 -> join(List.of(new byte[1], frame, new byte[] {-1}));
      default -> frame;
    };
  }

  private static void feed(Ear ear, byte[] stream, SplittableRandom random) {
    int most = 1 << random.nextInt(1, 12);
    int at = 0;
    while (at < stream.length) {
      int end = Math.min(stream.length, at + random.nextInt(1, most));
      ear.search.add(Arrays.copyOfRange(stream, at, end), end - at, 0, 0);
      at = end;
    }
  }

  private static byte[] junk(SplittableRandom random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private static byte[] join(List<byte[]> runs) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    runs.forEach(all::writeBytes);
    return all.toByteArray();
  }
}
