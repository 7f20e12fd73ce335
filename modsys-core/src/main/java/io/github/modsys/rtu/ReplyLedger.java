package io.github.modsys.rtu;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Counts the replies that are outstanding from one address.
 *
 * <p>A serial server may copy each reply to every client, and another client's reply then fits our
 * question. Nothing in that reply shows it. But a valid reply shows it when none is outstanding.
 */
final class ReplyLedger {
  /** How long after the last reply that nobody asked for an address is trusted again. */
  static final Duration DISTRUST = Duration.ofSeconds(10);

  private static final int MOST_UNANSWERED = 8;
  private static final int MOST_OUTSTANDING = 256;
  private static final int NONE = -1;

  /** The latest requests that got no reply. Their echoes may be late, and are not replies. */
  final Deque<byte[]> unanswered = new ArrayDeque<>();

  /** The latest request, until it is answered. */
  private byte @Nullable [] latestRequest;

  private long requests;

  /** It starts above zero, because replies to an earlier bus on this line may still come. */
  private int outstanding = 8;

  /** The fence's last request, while further replies to it may be on their way. */
  private @Nullable RtuRequest<?> marker;

  private int lastCrc = NONE;
  private boolean everSettled;
  private boolean distrusted;
  private long distrustedUntil;
  private boolean distrustIsLogged;

  long requests() {
    return requests;
  }

  /** Notes a request that is about to be sent, and that the one before it may be unanswered. */
  void noteRequest(byte[] frame) {
    if (latestRequest != null) {
      noteUnanswered(latestRequest);
    }
    latestRequest = frame;
    requests++;
    outstanding = Math.min(outstanding + 1, MOST_OUTSTANDING);
    lastCrc = NONE;
  }

  void noteAnswered() {
    latestRequest = null;
  }

  private void noteUnanswered(byte[] frame) {
    unanswered.removeIf(known -> Arrays.equals(known, frame));
    unanswered.addLast(frame);
    if (unanswered.size() > MOST_UNANSWERED) {
      unanswered.removeFirst();
    }
  }

  void settle(@Nullable RtuRequest<?> lastMarker) {
    unanswered.clear();
    outstanding = 0;
    everSettled = true;
    marker = lastMarker;
  }

  void noteReply(byte[] bytes, int at, int length, long now) {
    int crc = (bytes[at + length - 2] & 0xFF) << 8 | (bytes[at + length - 1] & 0xFF);
    boolean doubled = crc == lastCrc;
    lastCrc = doubled ? NONE : crc;
    boolean refusal = (bytes[at + 1] & ExceptionCode.FLAG) != 0;
    if (doubled || refusal || (marker != null && marker.answerIn(bytes, at, length) != null)) {
      return;
    }
    marker = null; // A device answers in order.
    if (outstanding > 0) {
      outstanding--;
    } else {
      distrust(now);
    }
  }

  /** Tells whether a request that was heard may be the late echo of one of this bus's. */
  boolean mayHaveSent(byte[] request) {
    return Arrays.equals(request, latestRequest)
        || (marker != null && Arrays.equals(request, marker.frame()))
        || unanswered.stream().anyMatch(sent -> Arrays.equals(request, sent));
  }

  /**
   * The reply to another master's request could pass for ours. Before the first fence, the request
   * is ignored, because it may be the echo of an earlier bus.
   */
  void noteForeignRequest(long now) {
    if (everSettled) {
      distrust(now);
    }
  }

  private void distrust(long now) {
    distrusted = true;
    distrustedUntil = now + DISTRUST.toNanos();
  }

  boolean isDistrustedAt(long now) {
    distrusted &= distrustedUntil - now > 0;
    distrustIsLogged &= distrusted;
    return distrusted;
  }

  /** Returns true once for each spell of distrust. */
  boolean isDistrustNews() {
    boolean news = !distrustIsLogged;
    distrustIsLogged = true;
    return news;
  }
}
