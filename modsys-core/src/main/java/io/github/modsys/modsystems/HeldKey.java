package io.github.modsys.modsystems;

import io.github.modsys.common.Bytes;
import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.modsystems.codec.Request;
import io.github.modsys.rtu.FenceStep;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * A key that may still be held. Holding R for four seconds can erase the totaliser, so its release
 * stays pending until the device confirms it, or the bit reads clear.
 */
final class HeldKey {
  /** The device that it was pressed on. Another model may have taken its address since. */
  final Profile profile;

  private final Bit bit;
  private final Request release;
  private final Supplier<Instant> timeOfDay;
  private final long since;
  private final Instant sinceByDate;
  private int releasesFailed;

  HeldKey(Profile profile, Bit bit, Request release, Turn turn, Supplier<Instant> timeOfDay) {
    this.profile = profile;
    this.bit = bit;
    this.release = release;
    this.timeOfDay = timeOfDay;
    this.since = turn.nanoTime();
    this.sinceByDate = timeOfDay.get();
  }

  /** Makes one attempt, and returns whether the key is now known to be up. */
  boolean release(Conversation conversation) {
    if (releasesFailed == 0) {
      return send(conversation, release);
    }
    // The release may have landed, or the device may lack its function: the bit tells.
    Reply reply = conversation.once(bit.read(), false);
    if (reply == null) {
      return false;
    }
    Bytes keys = ((Reply.Data) conversation.granted(reply)).memory();
    boolean byMask = release instanceof Request.MaskWrite && releasesFailed % 2 == 1;
    return !bit.isSetIn(keys) || send(conversation, byMask ? release : bit.byByte(keys, false));
  }

  /** The steady clock may stand still while the computer sleeps, so the time of day counts too. */
  Duration age(Turn turn) {
    Duration steady = Duration.ofNanos(turn.nanoTime() - since);
    Duration byDate = Duration.between(sinceByDate, timeOfDay.get());
    return steady.compareTo(byDate) > 0 ? steady : byDate;
  }

  private boolean send(Conversation conversation, Request request) {
    releasesFailed++;
    // A release is no change: the caller did not ask for it, and it is harmless to repeat.
    Reply reply = conversation.once(new Question(request), false);
    if (reply != null && request instanceof Request.Write) {
      conversation.granted(reply); // Neither function works, so this throws.
      // The press's late acknowledgement would be the very same bytes.
      return conversation.state().step == FenceStep.IN_SYNC;
    }
    return reply != null && !(reply instanceof Reply.Refused);
  }
}
