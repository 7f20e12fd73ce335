package io.github.modsys.listening;

import io.github.modsys.Exchange.Outcome;
import io.github.modsys.LineFormat;
import io.github.modsys.common.Bytes;
import io.github.modsys.listening.FrameSearch.Kind;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.rtu.RequestFrames;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pairs the other master's requests with their replies. Each request gives one exchange. */
final class Pairing {
  /** A master waits at least this long for a reply before it sends another request. */
  private static final long SHORTEST_TIMEOUT = Duration.ofMillis(100).toNanos();

  /** How long an adapter or a network may hold bytes back. */
  private static final long ADAPTER_LAG = Duration.ofMillis(50).toNanos();

  /** A transmitter that switches on or off can cause up to this many bytes. */
  private static final int STRAY_BYTES = 2;

  private static final int ADDRESSES = 256;
  private static final Bytes NOTHING = Bytes.of(new byte[0]);

  private final Consumer<TimedBytes> frameListener;
  private final Consumer<Overheard> exchangeListener;
  private final List<PendingReplies> pending =
      Stream.generate(PendingReplies::new).limit(ADDRESSES).toList();
  private final List<LatestReplies> latest =
      Stream.generate(LatestReplies::new).limit(ADDRESSES).toList();

  /** The last request on the line, until a reply follows it. */
  private @Nullable TimedBytes current;

  private boolean noiseSinceRequest;
  private Bytes replySinceRequest = NOTHING;
  private LineFormat format = LineFormat.of(9600, LineFormat.Parity.ODD);
  private long serial;
  private long frames;

  Pairing(Consumer<TimedBytes> frameListener, Consumer<Overheard> exchangeListener) {
    this.frameListener = frameListener;
    this.exchangeListener = exchangeListener;
  }

  void setFormat(LineFormat format) {
    this.format = format;
  }

  /** Returns how many requests and replies have been heard. */
  long frames() {
    return frames;
  }

  LatestReplies latest(int address) {
    return latest.get(address);
  }

  /** Records that any device may answer requests that were not heard, until the instant. */
  void noteUnheardRequests(long until) {
    pending.forEach(device -> device.addUnheard(until));
  }

  /** Takes the frames and the noise of the line, in order. */
  void take(Kind kind, TimedBytes heard) {
    frameListener.accept(heard);
    frames += kind == Kind.NOISE ? 0 : 1;
    switch (kind) {
      case REQUEST -> takeRequest(heard);
      case REPLY -> takeReply(heard);
      case NOISE -> takeNoise(heard);
    }
  }

  /** Tells whether a reply that begins with these bytes is expected. */
  boolean awaits(Bytes head) {
    return (current != null && Replies.fits(current.bytes(), head))
        || !pending.get(head.get(0)).fitting(head).isEmpty();
  }

  /**
   * Decides for bytes that are both a valid request and a valid, expected reply. That happens in
   * two ways. The reply to some writes is a copy of the request. And a frame's checksum still fits
   * with a stray 00 after it, so a read at 0x0400 can look like a reply of four bytes.
   */
  Kind choose(TimedBytes asRequest, TimedBytes asReply) {
    if (!RequestFrames.isRead(asRequest.function())) {
      return Kind.REPLY;
    }
    if (latest(asRequest.address()).replyTo(asRequest.bytes()) != null) {
      return Kind.REQUEST;
    }
    TimedBytes request = current;
    return request != null
            && !request.bytes().equals(asRequest.bytes())
            && isQuick(request, asReply)
        ? Kind.REPLY
        : Kind.NOISE;
  }

  private void takeRequest(TimedBytes request) {
    giveUpOnRequest();
    current = request;
    noiseSinceRequest = false;
    replySinceRequest = NOTHING;
    if (returnsValues(request.function())) {
      pending.get(request.address()).add(request);
    }
  }

  private void takeReply(TimedBytes reply) {
    if (reply.bytes().equals(replySinceRequest)) {
      return; // A repeater has sent the reply twice.
    }
    replySinceRequest = reply.bytes();
    PendingReplies device = pending.get(reply.address());
    TimedBytes request = current;
    if (request == null || !Replies.fits(request.bytes(), reply.bytes())) {
      device.noteUnsteady();
      if (returnsValues(reply.function() & 0x7F)) {
        device.take(reply);
      }
      publish(Outcome.STRAY_REPLY, NOTHING, reply, reply);
      return;
    }
    current = null;
    TimedBytes oldest =
        returnsValues(request.function()) ? oldestAnswered(request, reply) : request;
    if (oldest == null) {
      publish(Outcome.DOUBTFUL, request.bytes(), request, reply);
    } else if (Replies.isRefusal(reply.bytes())) {
      publish(Outcome.REFUSED, request.bytes(), oldest, reply);
    } else {
      publish(Outcome.ANSWERED, request.bytes(), oldest, reply);
    }
  }

  /** Returns the oldest copy of the request that the reply may answer, or null if in doubt. */
  private @Nullable TimedBytes oldestAnswered(TimedBytes request, TimedBytes reply) {
    PendingReplies device = pending.get(reply.address());
    // The request may have gone unanswered, and the noise may have been the next one.
    boolean interrupted = noiseSinceRequest && !isQuick(request, reply);
    if (interrupted || looksLikeAnotherReply(request, reply)) {
      device.noteUnsteady();
    } else {
      long wire = format.wireNanos(reply.bytes().size());
      device.noteDelay(
          reply.notBefore() - request.notAfter() - wire,
          reply.notAfter() - request.notBefore() - wire);
    }
    TimedBytes oldest = device.take(reply);
    return interrupted ? null : oldest;
  }

  /**
   * Tells whether the reply equals the last one to a different outstanding request. Most presets
   * never change, so this reveals a device that is one reply behind.
   */
  private boolean looksLikeAnotherReply(TimedBytes request, TimedBytes reply) {
    LatestReplies known = latest(reply.address());
    return !reply.bytes().equals(known.replyTo(request.bytes()))
        && pending.get(reply.address()).fitting(reply.bytes()).stream()
            .anyMatch(other -> reply.bytes().equals(known.replyTo(other.bytes())));
  }

  /** Noise may be a request that reached its device intact, and was damaged only at our adapter. */
  private void takeNoise(TimedBytes noise) {
    if (noise.bytes().size() <= STRAY_BYTES) {
      return;
    }
    noiseSinceRequest = true;
    BitSet values = new BitSet();
    for (int i = 0; i < noise.bytes().size(); i++) {
      values.set(noise.bytes().get(i));
    }
    boolean holdsReadFunction = values.stream().anyMatch(RequestFrames::isRead);
    for (int address = 0; address < ADDRESSES; address++) {
      if (holdsReadFunction || values.get(address)) {
        pending.get(address).addUnheard(noise.notAfter() + PendingReplies.LONGEST_DELAY);
      }
    }
  }

  /** Reports the last request as unanswered, unless a reply has followed it. */
  void giveUpOnRequest() {
    TimedBytes request = current;
    current = null;
    if (request != null) {
      pending.get(request.address()).noteUnsteady();
      publish(Outcome.UNANSWERED, request.bytes(), request, request);
    }
  }

  private boolean isQuick(TimedBytes request, TimedBytes reply) {
    long delay = reply.notAfter() - request.notBefore() - format.wireNanos(reply.bytes().size());
    return delay < SHORTEST_TIMEOUT;
  }

  private void publish(Outcome outcome, Bytes request, TimedBytes first, TimedBytes last) {
    Bytes reply = outcome == Outcome.UNANSWERED ? NOTHING : last.bytes();
    Overheard exchange =
        new Overheard(++serial, outcome, request, reply, first.notBefore() - ADAPTER_LAG, last);
    if (outcome == Outcome.ANSWERED && returnsValues(last.function())) {
      latest(last.address()).add(exchange);
    }
    exchangeListener.accept(exchange);
  }

  /**
   * Only reads are tracked. A write's reply may be a copy of its request, and so proves nothing
   * about earlier replies.
   */
  private static boolean returnsValues(int function) {
    return RequestFrames.isRead(function) || function == Codec.IDENTIFY;
  }
}
