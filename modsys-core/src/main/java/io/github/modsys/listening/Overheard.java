package io.github.modsys.listening;

import io.github.modsys.Exchange;
import io.github.modsys.common.Bytes;

/**
 * One request of the other master with its outcome, or a reply without a request.
 *
 * @param serial counts the exchanges of a line from 1
 * @param request empty if none was heard
 * @param reply empty if none was heard
 * @param from the earliest instant at which the device may have taken the reply's values
 * @param last the last frame of the exchange
 */
public record Overheard(
    long serial, Exchange.Outcome outcome, Bytes request, Bytes reply, long from, TimedBytes last) {
  /** Returns the instant by which the exchange had ended. */
  public long until() {
    return last.notAfter();
  }
}
