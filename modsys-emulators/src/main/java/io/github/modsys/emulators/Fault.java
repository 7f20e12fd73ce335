package io.github.modsys.emulators;

import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.wire.FaultKind;
import io.github.modsys.emulators.wire.FaultRule;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Something that goes wrong on a line, for {@link VirtualLine#inject}. A fault happens every time
 * that it can, until it is healed. To make it happen less often, use {@link #once}, {@link #times},
 * {@link #after}, {@link #atRate}, {@link #on} or {@link #when}. It is then called
 * <em>narrowed</em>. Faults are immutable, and their random choices are the same in every run.
 */
public final class Fault {
  final FaultRule rule;

  private Fault(FaultRule rule) {
    this.rule = rule;
  }

  /** The master hears its own request, as through a two-wire adapter. */
  public static Fault echo() {
    return of(FaultKind.ECHO);
  }

  /**
   * The master hears its own request without the last byte, as when an adapter switches too early.
   */
  public static Fault cutEcho() {
    return of(FaultKind.CUT_ECHO);
  }

  /** One to eight random bytes come before the reply. */
  public static Fault junkBefore() {
    return of(FaultKind.JUNK_BEFORE);
  }

  /** A byte 00 comes before the reply, as on an unbiased line. */
  public static Fault strayZeroBefore() {
    return of(FaultKind.STRAY_ZERO_BEFORE);
  }

  /** A byte FF comes after the reply, as on an unbiased line. */
  public static Fault strayFfAfter() {
    return of(FaultKind.STRAY_FF_AFTER);
  }

  /** The reply comes in two or three pieces with this gap between them. */
  public static Fault replyInPieces(Duration gap) {
    return lasting(FaultKind.REPLY_IN_PIECES, gap);
  }

  /** A good Modbus reply from an address that is not on the line comes before the reply. */
  public static Fault foreignFrameFirst() {
    return of(FaultKind.FOREIGN_FRAME_FIRST);
  }

  /** One bit of the reply is inverted. */
  public static Fault flippedBit() {
    return of(FaultKind.FLIPPED_BIT);
  }

  /** The reply loses its end. */
  public static Fault cutReply() {
    return of(FaultKind.CUT_REPLY);
  }

  /** The device acts on the request, and its reply never arrives. */
  public static Fault lostReply() {
    return of(FaultKind.LOST_REPLY);
  }

  /** The request never reaches the device. */
  public static Fault lostRequest() {
    return of(FaultKind.LOST_REQUEST);
  }

  /** A Modbus reply is two bytes too long or too short, with a good CRC. */
  public static Fault wrongLength() {
    return of(FaultKind.WRONG_LENGTH);
  }

  /** A copy of the reply follows it at once. */
  public static Fault doubledReply() {
    return of(FaultKind.DOUBLED_REPLY);
  }

  /** The device does not act on a Modbus request, and answers with this code, 1 to 255. */
  public static Fault exceptionReply(int code) {
    Ranges.check("an exception code", code, 1, 255);
    return of(FaultKind.EXCEPTION_REPLY, code, code);
  }

  /** From a request on, random bytes fill the line for this long, and no request gets through. */
  public static Fault noise(Duration length) {
    return lasting(FaultKind.NOISE, length);
  }

  /**
   * Random bytes fill the line until the fault is healed, and no request gets through. They start
   * at once, or at a request if the fault is narrowed.
   */
  public static Fault endlessBytes() {
    return of(FaultKind.ENDLESS_BYTES, EventQueue.NEVER, EventQueue.NEVER);
  }

  /**
   * The adapter is pulled out: the link fails at once, and cannot be opened again until the fault
   * is healed. If the fault is narrowed, the link fails just after a request has gone out, and can
   * be opened again straight away.
   */
  public static Fault unplugged() {
    return of(FaultKind.UNPLUGGED);
  }

  /**
   * From the next request on, the connection carries nothing and reports no error. It works again
   * only after it has been opened again. This happens once, unless it is given a number of times or
   * a rate.
   */
  public static Fault vanishedPeer() {
    return of(FaultKind.VANISHED_PEER);
  }

  /** A request is ignored if it starts less than this long after the end of a reply. */
  public static Fault deafAfterReply(Duration length) {
    return lasting(FaultKind.DEAF_AFTER_REPLY, length);
  }

  /** A request is ignored if it starts less than this long after the link was opened. */
  public static Fault deafAfterOpening(Duration length) {
    return lasting(FaultKind.DEAF_AFTER_OPENING, length);
  }

  /** The reply is held up for this long. The same device's later replies wait behind it. */
  public static Fault lateReply(Duration delay) {
    return lasting(FaultKind.LATE_REPLY, delay);
  }

  /** The reply is held up for a random time. The same device's later replies wait behind it. */
  public static Fault lateReply(Duration least, Duration most) {
    long from = Bench.nanos("the least delay", least);
    long to = Bench.nanos("the greatest delay", most);
    if (from > to) {
      throw new IllegalArgumentException("the least delay, " + least + ", is more than " + most);
    }
    return of(FaultKind.LATE_REPLY, from, to);
  }

  /**
   * The adapter hands over what it has received only once in each period, as a USB adapter does
   * each 16 ms. Pauses between bytes then say nothing about the wire. If the fault is narrowed, it
   * lasts from a request to the next.
   */
  public static Fault batchedBytes(Duration period) {
    return lasting(FaultKind.BATCHED_BYTES, period);
  }

  /**
   * The thread that is in a call is interrupted, and keeps its interrupt status. This can happen at
   * each step of a call: each write, read and wait of the link. For {@link #on} and {@link #when},
   * a step belongs to the last request before it. A served line has no such steps.
   */
  public static Fault interruptedCall() {
    return of(FaultKind.INTERRUPTED_CALL);
  }

  /**
   * The master's process ends with no clean-up, at a step as in {@link #interruptedCall}. Until the
   * fault is healed the link can neither send nor read, and its waits take none of the bench's
   * time. Close the old bus, heal the fault, and make a new bus over the line: it finds whatever
   * the old one left, such as a held key or a reply on its way.
   */
  public static Fault killedProcess() {
    return of(FaultKind.KILLED_PROCESS);
  }

  /** Returns this fault, limited to happen only once. */
  public Fault once() {
    return times(1);
  }

  /** Returns this fault, limited to happen at most this many times. */
  public Fault times(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("the number of times must be at least 1, not " + count);
    }
    return new Fault(rule.atMost(count));
  }

  /** Returns this fault, skipping this many of the times at which it could happen. */
  public Fault after(int chances) {
    if (chances < 0) {
      throw new IllegalArgumentException("the number of chances must not be negative: " + chances);
    }
    return new Fault(rule.after(chances));
  }

  /**
   * Returns this fault, happening at random. Faults on one line are independent of each other even
   * if they have the same seed.
   *
   * @param probability how likely the fault is each time that it could happen, 0 to 1
   * @param seed decides when it happens, and also which bit is flipped, where a reply is cut, and
   *     how late it is
   */
  public Fault atRate(double probability, long seed) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new IllegalArgumentException("a rate must be from 0 to 1, not " + probability);
    }
    return new Fault(rule.atRate(probability, seed));
  }

  /** Returns this fault, limited to the requests for this device and to what the device sends. */
  public Fault on(Emulator device) {
    return new Fault(rule.on(Objects.requireNonNull(device, "device").wired));
  }

  /**
   * Returns this fault, limited to requests whose bytes pass the test, and to their replies. If you
   * give several tests, a request must pass them all.
   */
  public Fault when(Predicate<byte[]> request) {
    return new Fault(rule.when(Objects.requireNonNull(request, "request")));
  }

  @Override
  public String toString() {
    return rule.toString();
  }

  private static Fault lasting(FaultKind kind, Duration length) {
    long nanos = Bench.nanos("the time of \"" + kind.label() + "\"", length);
    return of(kind, nanos, nanos);
  }

  private static Fault of(FaultKind kind) {
    return of(kind, 0, 0);
  }

  private static Fault of(FaultKind kind, long least, long most) {
    return new Fault(FaultRule.always(kind, least, most));
  }
}
