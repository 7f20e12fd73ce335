package io.github.modsys.modsystems;

import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.rtu.FenceStep;
import io.github.modsys.spi.Turn;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a bus remembers about one ModSystems address, whichever driver or scan speaks to it. */
final class FenceState {
  /** A constant costs less than a method reference in a young JVM. */
  private static final Supplier<FenceState> NEW = FenceState::new;

  FenceStep step = FenceStep.MARK;

  // Run just before a request is sent, since its reply is outstanding however the call ends.
  final Runnable beforeRequest = () -> step = FenceStep.READ;
  final Runnable beforeMarker = () -> step = FenceStep.MARK;

  /** Whether a read has ever been the marker. No other read may then have its length. */
  boolean marksByRead;

  /** Whether any request has been answered in sync, which shows whether the link echoes. */
  boolean answeredBeyondMarker;

  /** The latest answer to "who are you", which may be a refusal. */
  @Nullable Reply identity;

  /** The latest profile that has accepted this identity, so that it need not look again. */
  @Nullable Profile accepted;

  /** A key that was pressed, and whose release is not confirmed yet. */
  @Nullable HeldKey held;

  /** The latest address that was read with success: a harmless one for a model without a driver. */
  int lastRead;

  OptionalLong startingUntil = OptionalLong.empty();

  static FenceState of(Turn turn, int address) {
    return turn.shared(FenceState.class, address, NEW);
  }
}
