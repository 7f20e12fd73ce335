package io.github.modsys.modsystems;

import io.github.modsys.exchange.Tries;
import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.modsystems.codec.Request;
import io.github.modsys.rtu.FenceStep;
import io.github.modsys.rtu.RtuExchange;
import io.github.modsys.spi.Turn;
import java.time.Duration;

/**
 * One read with no fence before it and no retry, which shows whether and when a device answers. The
 * reply may be a late one to another read, so its bytes are not passed on.
 *
 * @param refused whether the reply was an exception
 * @param delay how long the device took, not counting time on the wire
 */
public record Probe(boolean refused, Duration delay) {
  /**
   * Waits for the pause, and asks.
   *
   * @throws io.github.modsys.NoReplyException if nothing is heard
   * @throws io.github.modsys.BadReplyException if bytes are heard, but no reply
   */
  public static Probe of(Turn turn, Profile profile, Span span, Duration pause, Duration timeout) {
    Request.Read read = span.request(profile.address());
    Question question = new Question(read);
    turn.pauseUntil(turn.nanoTime() + pause.toNanos());
    FenceState state = FenceState.of(turn, profile.address());
    FenceStep before = state.step;
    RtuExchange exchange = new RtuExchange(turn, profile.address());
    Tries tries = Tries.probe(turn, timeout);
    Reply reply = exchange.attempt(question, tries, false, state.beforeRequest);
    if (reply == null) {
      throw RtuExchange.failure(tries, "");
    }
    boolean refused = reply instanceof Reply.Refused;
    state.step = before == FenceStep.IN_SYNC && !refused ? before : FenceStep.READ;
    long onWire = profile.format().wireNanos(question.frame().length + read.replyLength());
    long delay = turn.nanoTime() - exchange.sentAt() - onWire;
    return new Probe(refused, Duration.ofNanos(Math.max(0, delay)));
  }
}
