package io.github.modsys.card24ed.protocol;

import static io.github.modsys.card24ed.protocol.CardExchange.HEX;

import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds which of many requests a card answers, within a limit on the time for all its searches. */
final class Prober {
  /** A request and its reply, in hexadecimal. */
  record Answer(CardRequest request, String heard) {
    byte[] reply() {
      return HEX.parseHex(heard);
    }
  }

  /** No probe begins later than this, so that the search ends within two minutes. */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(112);

  private static final int MAX_TRIES = 4;
  private static final int MAX_SHOWN = 8;

  private final CardSetup setup;
  private final Duration timeout;
  private final long end;
  private final Map<String, String> heard = new LinkedHashMap<>();
  private Duration pause = Duration.ofMillis(30);
  private boolean heardBytes;
  private boolean outOfTime;

  /** Starts the clock for the time limit. The timeout applies to the replies in a sweep. */
  Prober(CardSetup setup, Duration timeout) {
    this.setup = setup;
    this.timeout = timeout;
    // Below 1200 baud, or with a long timeout, the probes themselves take longer.
    long needed = Math.max(setup.format().wireNanos(13_000), 100 * timeout.toNanos());
    end =
        setup.turn(FramingSearch.OPERATION, Turn::nanoTime)
            + Math.max(TIME_LIMIT.toNanos(), needed);
  }

  /** Accepts only a reply that has come before. Noise does not come twice. */
  static BiPredicate<CardRequest, byte[]> seenTwice() {
    Set<String> seen = new HashSet<>();
    return (request, reply) -> !seen.add(request + " " + HEX.formatHex(reply));
  }

  /** Lengthens the pause between probes, since they may have collided with a slow card's reply. */
  void slowDown() {
    pause = Duration.ofMillis(60);
  }

  boolean isOutOfTime() {
    return outOfTime;
  }

  /** Says what was heard, if anything. */
  Optional<String> evidence() {
    if (heard.isEmpty()) {
      return heardBytes
          ? Optional.of("bytes came, but never within the timeout")
          : Optional.empty();
    }
    return Optional.of(
        heard.entrySet().stream()
            .map(answer -> "sent " + answer.getKey() + ", heard " + answer.getValue())
            .collect(Collectors.joining("; ")));
  }

  /** As {@link #sweep}, but quicker where the first request is likely to be the one. */
  Optional<Answer> first(List<CardRequest> requests, BiPredicate<CardRequest, byte[]> accepts) {
    return requests.isEmpty()
        ? Optional.empty()
        : ask(requests.get(0), accepts).or(() -> sweep(requests, accepts));
  }

  /** Returns the first request that has an acceptable reply. */
  Optional<Answer> sweep(List<CardRequest> requests, BiPredicate<CardRequest, byte[]> accepts) {
    for (int next = 0; next < requests.size(); ) {
      List<CardRequest> rest = requests.subList(next, requests.size());
      List<CardRequest> candidates =
          inTurn(turn -> new Sweep(turn, setup, rest).run(pause, timeout, end));
      for (CardRequest candidate : candidates) {
        heardBytes = true;
        Optional<Answer> answer = ask(candidate, accepts);
        if (answer.isPresent()) {
          return answer;
        }
      }
      next += candidates.isEmpty() ? rest.size() : rest.indexOf(candidates.get(0)) + 1;
    }
    return Optional.empty();
  }

  /** Repeats a request until its reply is accepted, nothing comes, or the tries are used up. */
  private Optional<Answer> ask(CardRequest request, BiPredicate<CardRequest, byte[]> accepts) {
    for (int asked = 0; asked < MAX_TRIES && !outOfTime; asked++) {
      byte[] reply = inTurn(turn -> askOnce(turn, request));
      if (reply.length == 0) {
        break;
      }
      if (heard.size() < MAX_SHOWN) {
        heard.put(request.toString(), HEX.formatHex(reply));
      }
      if (reply.length == request.replyLength() && accepts.test(request, reply)) {
        return Optional.of(new Answer(request, HEX.formatHex(reply)));
      }
    }
    return Optional.empty();
  }

  private byte[] askOnce(Turn turn, CardRequest request) {
    // Most probes go unanswered, so the card is out of sync until it answers a fence.
    CardState.of(turn, setup.address()).noteRequest(request.command);
    Tries tries = Tries.probe(turn, turn.timeout());
    return CardExchange.run(
            turn, setup, request, reply -> reply.length == request.replyLength(), tries)
        .heard();
  }

  private <T> T inTurn(Function<Turn, T> work) {
    return setup.turn(
        FramingSearch.OPERATION,
        turn -> {
          T result = work.apply(turn);
          outOfTime = turn.nanoTime() - end > 0;
          return result;
        });
  }
}
