package io.github.modsys.card24ed.protocol;

import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Sends many requests quickly, of which a card answers one at most. It stops at the first bytes
 * that are no echo. They prove nothing, but they show which requests are worth sending again.
 */
final class Sweep {
  /** More bytes than this cannot be an incomplete echo. */
  private static final int MAX_PENDING = 32;

  private final Turn turn;
  private final CardSetup setup;
  private final List<CardRequest> requests;
  private final List<Long> sentAt = new ArrayList<>();
  private final byte[] pending = new byte[1024];
  private int size;
  private int echoed;

  Sweep(Turn turn, CardSetup setup, List<CardRequest> requests) {
    this.turn = turn;
    this.setup = setup;
    this.requests = requests;
  }

  /**
   * Returns the requests that may have caused the received bytes, the latest first.
   *
   * @param pause the least time between two requests
   * @param timeout how long after its request a reply may come
   * @param end when to give up
   */
  List<CardRequest> run(Duration pause, Duration timeout, long end) {
    turn.dropBacklog();
    for (CardRequest request : requests) {
      if (turn.nanoTime() - end > 0) {
        break;
      }
      CardState.of(turn, setup.address()).noteRequest(request.command);
      long sentUntil = turn.send(QuietTime.of(turn).outgoing(turn, request).whileHearing());
      sentAt.add(sentUntil);
      long reply =
          turn.format().silenceNanos() + turn.format().wireNanos(request.replyLength() + 1);
      boolean last = sentAt.size() == requests.size();
      if (receivesMoreThanEcho(
          sentUntil + (last ? reply + timeout.toNanos() : Math.max(reply, pause.toNanos())))) {
        turn.report(pending, 0, size);
        long since = sentUntil - reply - timeout.toNanos();
        int first = (int) sentAt.stream().filter(sent -> sent - since < 0).count();
        List<CardRequest> candidates = new ArrayList<>(requests.subList(first, sentAt.size()));
        Collections.reverse(candidates);
        return candidates;
      }
    }
    return List.of();
  }

  private boolean receivesMoreThanEcho(long until) {
    while (size < MAX_PENDING) {
      long deadline = size > 0 ? turn.nanoTime() + setup.silenceNanos() : until;
      int count = turn.listen(pending, size, 1, deadline);
      if (count == 0) {
        break;
      }
      size += count;
      dropEchoes();
    }
    return size > 0;
  }

  private void dropEchoes() {
    for (; echoed < sentAt.size(); echoed++) {
      byte[] echo = requests.get(echoed).frame();
      if (size < echo.length || !Arrays.equals(pending, 0, echo.length, echo, 0, echo.length)) {
        return;
      }
      size -= echo.length;
      System.arraycopy(pending, echo.length, pending, 0, size);
    }
  }
}
