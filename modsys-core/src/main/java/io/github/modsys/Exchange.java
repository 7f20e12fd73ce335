package io.github.modsys;

import io.github.modsys.common.Bytes;
import io.github.modsys.listening.Overheard;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.rtu.ExceptionCode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/** A request that another master sent, with its reply. {@link Traffic} hears them. Immutable. */
public final class Exchange {
  /** How the request ended. */
  public enum Outcome {
    /** The device replied. Only such an exchange has values. */
    ANSWERED,
    /** The device replied with an exception. */
    REFUSED,
    /** No reply was heard before the next request. */
    UNANSWERED,
    /** A reply followed, but it may belong to an earlier request. */
    DOUBTFUL,
    /** A reply came that does not belong to the last request. The exchange has no request. */
    STRAY_REPLY
  }

  private final Overheard heard;
  private final Interval taken;

  Exchange(Overheard heard, Link link) {
    this.heard = heard;
    long end = heard.until();
    this.taken = Interval.endingAt(link.now().minusNanos(link.nanoTime() - end), heard.from(), end);
  }

  /** Returns how the request ended. */
  public Outcome outcome() {
    return heard.outcome();
  }

  /** Returns the device's address on the line. */
  public int address() {
    return heard.last().address();
  }

  /** Returns the Modbus function, such as 3. */
  public int function() {
    return heard.last().function() & ~ExceptionCode.FLAG;
  }

  /** Returns the first address that is read or written, if the request names one. */
  public OptionalInt start() {
    return switch (requestFunction()) {
      case 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x0F, 0x10, 0x16, 0x17 -> OptionalInt.of(word(2));
      default -> OptionalInt.empty();
    };
  }

  /** Returns how many registers or bits are read or written from {@link #start}, or else 0. */
  public int quantity() {
    return switch (start().isEmpty() ? 0 : function()) {
      case 0 -> 0;
      case 0x05, 0x06, 0x16 -> 1;
      default -> word(4);
    };
  }

  /**
   * Returns the registers or bits of an answered read (functions 1 to 4), in the byte order of the
   * wire.
   */
  public Optional<byte[]> data() {
    return outcome() == Outcome.ANSWERED && function() <= 0x04
        ? Optional.of(payload())
        : Optional.empty();
  }

  /** Returns what a ModSystems device said that it is, if the master asked for that. */
  public Optional<Identity> identity() {
    return outcome() == Outcome.ANSWERED && function() == Codec.IDENTIFY && payload().length == 16
        ? Optional.of(new Identity(Bytes.taking(payload())))
        : Optional.empty();
  }

  /** Returns the two instants between which the exchange took place, by the link's clock. */
  public Interval taken() {
    return taken;
  }

  /** Returns the request in words, such as {@code read 2 registers at 0x7E4}. */
  public String describeRequest() {
    String place = " at " + Register.hex(start().orElse(0));
    String many = quantity() == 1 ? "" : "s";
    return switch (requestFunction()) {
      case 0x01 -> "read " + quantity() + " coil" + many + place;
      case 0x02 -> "read " + quantity() + " discrete input" + many + place;
      case 0x03 -> "read " + quantity() + " register" + many + place;
      case 0x04 -> "read " + quantity() + " input register" + many + place;
      case 0x05, 0x0F -> "write " + quantity() + " coil" + many + place;
      case 0x06, 0x10 -> "write " + quantity() + " register" + many + place;
      case 0x16 -> "mask write" + place;
      case Codec.IDENTIFY -> "read identity";
      case 0x7E -> "restart";
      default -> String.format(Locale.ROOT, "function 0x%02X", function());
    };
  }

  /** Returns the outcome in words, with the bytes or the identity that a read gave. */
  public String describeOutcome() {
    return switch (outcome()) {
      case ANSWERED ->
          identity()
              .map(Identity::toString)
              .or(() -> data().map(bytes -> Bytes.taking(bytes).toString()))
              .orElse("done");
      case REFUSED -> "refused (" + ExceptionCode.describe(heard.reply().get(2)) + ")";
      case UNANSWERED -> "no reply";
      case DOUBTFUL -> "reply dropped, since it may belong to an earlier request";
      case STRAY_REPLY -> "reply dropped, since it does not follow its request";
    };
  }

  @Override
  public String toString() {
    return "address " + address() + ": " + describeRequest() + ": " + describeOutcome();
  }

  /** Returns 0 for a reply without a request. */
  private int requestFunction() {
    return outcome() == Outcome.STRAY_REPLY ? 0 : function();
  }

  private byte[] payload() {
    return Arrays.copyOfRange(heard.reply().toArray(), 3, heard.reply().size() - 2);
  }

  private int word(int index) {
    return heard.request().get(index) << 8 | heard.request().get(index + 1);
  }
}
