package io.github.modsys.modsystems;

import io.github.modsys.ModSysException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.common.Bytes;
import io.github.modsys.exchange.Tries;
import io.github.modsys.line.SharedLine;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.modsystems.codec.Request;
import io.github.modsys.rtu.ExceptionCode;
import io.github.modsys.rtu.FenceStep;
import io.github.modsys.rtu.RtuExchange;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One call's exchanges with a ModSystems device: what is repeated, and what a failure means. */
public final class Conversation {
  /** Near enough to the four seconds that erase the totaliser. */
  private static final Duration LONG_PRESS = Duration.ofSeconds(3);

  private final Turn turn;
  private final Profile profile;
  private final FenceState state;
  private final RtuExchange exchange;

  private Tries tries;
  private boolean triesAreUsed;
  private boolean releasing;
  private @Nullable String longPress;

  private Conversation(Turn turn, Profile profile, Tries tries) {
    this.turn = turn;
    this.profile = profile;
    this.state = FenceState.of(turn, profile.address());
    this.exchange = new RtuExchange(turn, profile.address());
    this.tries = tries;
  }

  /** Takes a turn for the work. */
  public static <T> T call(
      SharedLine line, Profile profile, String operation, Function<Conversation, T> work) {
    return line.turn(profile.name(), profile.format(), operation, new Work<>(profile, work));
  }

  /** Asks once who is there, and leaves a pending release of a key to the device's driver. */
  public static Reply.Identified probe(Turn turn, Profile profile, Duration timeout) {
    Conversation probe = new Conversation(turn, profile, Tries.probe(turn, timeout));
    probe.awaitStartUp();
    probe.fence().pass(probe.state.lastRead, true);
    return probe.modSystemsIdentity();
  }

  public Turn turn() {
    return turn;
  }

  /** Returns, once, the warning that a key which this call has released was held for long. */
  public Optional<String> takeLongPress() {
    Optional<String> warning = Optional.ofNullable(longPress);
    longPress = null;
    return warning;
  }

  /** Returns the bytes read, and possibly more. */
  public Bytes read(Question question) {
    Request.Read read = (Request.Read) question.request();
    Bytes memory = ((Reply.Data) repeat(question, read.start())).memory();
    state.lastRead = read.start();
    return memory;
  }

  /** Writing the same bytes twice is harmless, so this is retried. */
  public void write(Request.Write request) {
    repeat(new Question(request), state.lastRead);
  }

  /** Never retried, since it may press a key. */
  public void writeOnce(Request request) {
    prepareToMask(state.lastRead);
    askOnce(request, turn.timeout());
  }

  public void write(Bit bit, boolean on) {
    writeOnce(profile.maskWrites() ? bit.byMask(on) : bit.byByte(read(bit.read()), on));
  }

  public void restart(Duration startUp) {
    prepare(state.lastRead);
    turn.send(
        Outgoing.change(Codec.encode(new Request.Restart(profile.address())))
            .justBefore(
                () -> {
                  state.step = FenceStep.READ;
                  state.startingUntil = OptionalLong.of(turn.nanoTime() + startUp.toNanos());
                }));
    if (exchange.isBehindGateway()) {
      // A gateway waits for a reply here too, and may repeat the order meanwhile.
      turn.listen(new byte[8], 0, 1, turn.nanoTime());
      state.startingUntil = OptionalLong.of(turn.nanoTime() + startUp.toNanos());
    }
  }

  public Bytes identity() {
    prepare(state.lastRead, true);
    return modSystemsIdentity().identity();
  }

  Profile profile() {
    return profile;
  }

  FenceState state() {
    return state;
  }

  RtuExchange exchange() {
    return exchange;
  }

  /** Begins a request's tries: fences, checks the model, and releases a key that may be held. */
  void prepare(int fallbackAddress) {
    prepare(fallbackAddress, false);
  }

  /**
   * As {@link #prepare}, for a request whose echo could pass for its reply. So the bus must know
   * whether the link echoes. A new bus's first marker does not show that: a late reply to the
   * previous bus may have answered it, before the echo came.
   */
  void prepareToMask(int fallbackAddress) {
    prepare(fallbackAddress);
    if (!turn.echoes() && !state.answeredBeyondMarker) {
      state.step = FenceStep.READ;
      prepare(fallbackAddress);
    }
  }

  /** Declares that this whole call is a key's release. */
  void beginReleasing() {
    releasing = true;
  }

  /** Sends a change once, and waits no longer than this. Call {@link #prepare} first. */
  void askOnce(Request request, Duration longest) {
    tries = new Tries(turn, turn.timeout().compareTo(longest) > 0 ? longest : turn.timeout(), 1);
    Reply reply = once(new Question(request), true);
    if (reply == null) {
      boolean masked = request instanceof Request.MaskWrite && profile.harmless().isPresent();
      throw RtuExchange.failure(
          tries, Advice.silence(profile, true) + (masked ? " " + Advice.noMaskWrite() : ""));
    }
    granted(reply);
  }

  /** Tries once to release the key, even out of sync, and returns whether it is now up. */
  boolean release(HeldKey key) {
    if (!key.release(this)) {
      return false;
    }
    state.held = null;
    Duration age = key.age(turn);
    longPress = age.compareTo(LONG_PRESS) > 0 ? Advice.longPress(age) : null;
    return true;
  }

  /** Makes one try. The device stays in sync only if it was, and answers it beyond doubt. */
  @Nullable Reply once(Question question, boolean isChange) {
    boolean wasInSync = state.step == FenceStep.IN_SYNC;
    Reply reply = attempt(question, isChange, state.beforeRequest);
    if (wasInSync && reply != null && !mayPrecedeAnother(reply)) {
      state.answeredBeyondMarker = true;
      state.step = FenceStep.IN_SYNC;
      if (isChange && reply instanceof Reply.Refused) {
        turn.noteChangeHadNoEffect();
      }
    }
    return reply;
  }

  @Nullable Reply attempt(Question question, boolean isChange, Runnable justBefore) {
    exchange.ignoreSecondMaster(releasing || state.held != null);
    return exchange.attempt(question, tries, isChange, justBefore);
  }

  /** After a failed try: gives up, or returns whether another call has spoken to the device. */
  boolean spendTry() {
    if (tries.areSpent()) {
      boolean known = state.identity != null || state.step == FenceStep.READ;
      throw RtuExchange.failure(tries, Advice.silence(profile, known));
    }
    // Nobody comes between a change and its reading back, or delays a release.
    return !turn.hasSentChange() && state.held == null && exchange.letOthersIn();
  }

  Reply granted(Reply reply) {
    if (!(reply instanceof Reply.Refused refused)) {
      return reply;
    }
    String advice = "";
    if (refused.function() == Codec.IDENTIFY) {
      advice = " " + Advice.noIdentity();
    } else if (refused.function() == Codec.MASK_WRITE
        && refused.code() == ExceptionCode.UNKNOWN_FUNCTION) {
      advice = " " + Advice.noMaskWrite();
    }
    throw exchange.refusal(refused.code(), "", advice);
  }

  private <T> T run(Function<Conversation, T> work) {
    try {
      return work.apply(this);
    } catch (ModSysException e) {
      if (state.held != null) {
        turn.adviseIfOutcomeUnknown(
            "Key R may still be held: the next call, or closing the bus, releases it.");
      } else if (turn.hasSentChange()) {
        takeLongPress().ifPresent(turn::adviseIfOutcomeUnknown);
      }
      throw e;
    } finally {
      if (longPress != null) {
        turn.warn(profile.name() + ": " + longPress);
      }
    }
  }

  private void prepare(int fallbackAddress, boolean identify) {
    if (triesAreUsed) {
      tries = new Tries(turn);
    }
    triesAreUsed = true;
    bringInSync(fallbackAddress, identify);
  }

  @SuppressWarnings("ReferenceEquality") // Spares each read a look at the identity.
  private void bringInSync(int fallbackAddress, boolean identify) {
    if (state.step == FenceStep.IN_SYNC
        && state.accepted == profile
        && state.held == null
        && !identify) {
      return;
    }
    awaitStartUp();
    while (true) {
      if (state.held != null) {
        turn.holdBackListeners();
      }
      // An identity that does not fit is asked for again, since the device may have been replaced.
      fence().pass(fallbackAddress, identify || !profile.accepts(state.identity));
      refuseOtherModels();
      HeldKey held = state.held;
      if (held == null || !held.profile.accepts(state.identity) || release(held)) {
        return;
      }
      spendTry();
    }
  }

  private Fence fence() {
    return new Fence(this, profile, state);
  }

  private void awaitStartUp() {
    while (state.startingUntil.isPresent()) {
      long until = state.startingUntil.getAsLong();
      if (until - turn.nanoTime() > 0) {
        turn.standAsideUntil(until);
      } else {
        state.startingUntil = OptionalLong.empty();
      }
    }
  }

  /** Any reply that fits is to this request, since the device was in sync at the first attempt. */
  private Reply repeat(Question question, int fallbackAddress) {
    prepare(fallbackAddress);
    while (true) {
      Reply reply = once(unlikeAMarker(question), question.request() instanceof Request.Write);
      if (reply != null) {
        return granted(reply);
      }
      if (spendTry() || state.startingUntil.isPresent()) {
        bringInSync(fallbackAddress, false);
      }
    }
  }

  private Question unlikeAMarker(Question question) {
    return state.marksByRead
            && question.request() instanceof Request.Read read
            && read.registers() == Fence.MARKER_REGISTERS
        ? new Question(new Request.Read(read.device(), read.start(), read.registers() + 1))
        : question;
  }

  /** Such a refusal may be a gateway's, or an old marker's, with the true reply still to come. */
  private boolean mayPrecedeAnother(Reply reply) {
    return reply instanceof Reply.Refused refused
        && (refused.function() == Codec.READ
            ? state.marksByRead || exchange.provesNothing(refused.code())
            : exchange.leavesOutcomeOpen(refused.code()));
  }

  private Reply.Identified modSystemsIdentity() {
    Reply.Identified identified =
        (Reply.Identified) granted(Objects.requireNonNull(state.identity));
    if (!IdentityFields.fit(identified.identity())) {
      throw new WrongDeviceException(
          turn.describe("could not")
              + ": it is not a ModSystems device (its identity is "
              + identified.identity()
              + ").");
    }
    return identified;
  }

  private void refuseOtherModels() {
    if (!profile.accepts(state.identity)) {
      throw new WrongDeviceException(
          turn.describe("could not")
              + ": the device at this address is another model ("
              + new IdentityFields(modSystemsIdentity().identity())
              + "). "
              + Advice.otherModel());
    }
    state.accepted = profile;
  }

  /** A call's work in its turn. A class costs less than a lambda in a young JVM. */
  private record Work<T>(Profile profile, Function<Conversation, T> work)
      implements Function<Turn, T> {
    @Override
    public T apply(Turn turn) {
      return new Conversation(turn, profile, new Tries(turn)).run(work);
    }
  }
}
