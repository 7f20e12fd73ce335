package io.github.modsys;

import io.github.modsys.codec.Reply;
import io.github.modsys.codec.Request;
import io.github.modsys.spi.Turn;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What a bus remembers about one ModSystems address, whichever driver or scan speaks to it. */
final class Peer {
  /** Where the fence stands, named for what it must do next. */
  enum Step {
    /** Old identities may be on their way, and after them other replies. */
    READ,
    /** Other replies may be on their way, and after them only identities. */
    IDENTIFY,
    /** Nothing can be on its way but identities, which never change. */
    IN_STEP
  }

  /**
   * A key that may still be held.
   *
   * @param profile of the device that it was pressed on
   * @param pressRefused whether the device refused the press, and so may refuse every release
   */
  record OwedRelease(Profile profile, Request.MaskWrite release, boolean pressRefused) {}

  Step step = Step.IDENTIFY;

  /** The latest answer to "who are you", which may be a refusal. */
  @Nullable Reply identity;

  @Nullable OwedRelease owed;

  /**
   * The latest request that got no reply. Its echo may come late, and must not pass for a reply.
   */
  byte @Nullable [] unanswered;

  /** The latest address that was read with success: a harmless one for a model without a driver. */
  int lastRead;

  OptionalLong startingUntil = OptionalLong.empty();

  static Peer of(Turn turn, int address) {
    return turn.shared(Peer.class, address, Peer::new);
  }
}
