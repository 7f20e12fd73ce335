package io.github.modsys;

import io.github.modsys.codec.Reply;
import io.github.modsys.codec.Request;
import io.github.modsys.spi.Turn;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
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

  private static final int MOST_UNANSWERED = 8;

  Step step = Step.IDENTIFY;

  /** The latest answer to "who are you", which may be a refusal. */
  @Nullable Reply identity;

  @Nullable OwedRelease owed;

  /** The latest requests that got no reply. Their echoes may be late, and are not replies. */
  final Deque<byte[]> unanswered = new ArrayDeque<>();

  /** The latest address that was read with success: a harmless one for a model without a driver. */
  int lastRead;

  OptionalLong startingUntil = OptionalLong.empty();

  void noteUnanswered(byte[] frame) {
    unanswered.removeIf(known -> Arrays.equals(known, frame));
    unanswered.addLast(frame);
    if (unanswered.size() > MOST_UNANSWERED) {
      unanswered.removeFirst();
    }
  }

  static Peer of(Turn turn, int address) {
    return turn.shared(Peer.class, address, Peer::new);
  }
}
