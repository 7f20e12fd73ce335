package io.github.modsys.check;

import io.github.modsys.Device;
import io.github.modsys.Frame;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.Reading;
import io.github.modsys.Statistics;
import io.github.modsys.common.Bytes;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Reads a device again and again, and judges its line by the frames and the bus's counters. */
final class LineMeasurement {
  private static final int READINGS = 30;
  private static final int ENOUGH_REQUESTS = 90;
  private static final int MOST_FAILURES = 5;
  private static final int ENOUGH_REPLIES = 20;
  private static final long TIMEOUT_STEP_MILLIS = 50;

  /** Leaves room for a USB adapter's latency, and for a short pause of this computer. */
  private static final long LEAST_TIMEOUT_MILLIS = 100;

  private final Device device;
  private final Examination check;
  private final List<Duration> replyTimes = new ArrayList<>();
  private final List<Frame> strays = new ArrayList<>();
  private final List<Frame> unanswered = new ArrayList<>();
  private int requests;
  private int echoes;

  LineMeasurement(Device device, Examination check) {
    this.device = device;
    this.check = check;
  }

  /** Measures and reports. The bus adds each frame to the given list as it crosses the line. */
  void run(List<Frame> frames) {
    Optional<Statistics> before = statistics();
    int failures = 0;
    for (int i = 0; i < READINGS && requests < ENOUGH_REQUESTS && failures < MOST_FAILURES; i++) {
      int first = frames.size();
      Reading reading = device.tryRead();
      Optional<ModSysException> failure = reading.failure();
      failure.ifPresent(DeviceCheck::rethrowIfFatal);
      failures += failure.isPresent() ? 1 : 0;
      reading.warnings().forEach(warning -> check.advise(warning.message()));
      classify(frames.subList(first, frames.size()));
    }
    reportRetries(before, failures);
    // Echoes and stray bytes are found by their place after a request. A streaming device gets
    // none.
    if (!replyTimes.isEmpty()) {
      reportEcho();
      reportStrays();
    }
  }

  /**
   * Returns twice the slowest reply time. That time includes the bytes on the wire, which a timeout
   * does not, so the margin is even larger. If a reply missed its timeout, the slowest time is not
   * known.
   */
  Optional<Duration> allowedTimeout() {
    if (replyTimes.size() < ENOUGH_REPLIES
        || heardLateReply()
        || device.bus().carries() == Link.Carries.MODBUS_FRAMES) {
      return Optional.empty();
    }
    long twice = 2 * Collections.max(replyTimes).toMillis();
    long rounded = (twice / TIMEOUT_STEP_MILLIS + 1) * TIMEOUT_STEP_MILLIS;
    return Optional.of(Duration.ofMillis(Math.max(LEAST_TIMEOUT_MILLIS, rounded)));
  }

  /** A late reply is among the stray bytes, and begins with its request's address and function. */
  private boolean heardLateReply() {
    String stray = strays.stream().map(Frame::hex).collect(Collectors.joining(" "));
    return unanswered.stream()
        .anyMatch(request -> stray.contains(Bytes.of(request.bytes(), 0, 2).toString()));
  }

  /** Sorts what followed each request into its echo, its reply and stray bytes. */
  private void classify(List<Frame> frames) {
    for (int at = 0; at < frames.size(); at++) {
      Frame frame = frames.get(at);
      if (frame.direction() == Frame.Direction.DROPPED) {
        strays.add(frame);
      } else if (frame.direction() == Frame.Direction.SENT) {
        requests++;
        classify(
            frame,
            frames.stream()
                .skip(at + 1)
                .takeWhile(heard -> heard.direction() == Frame.Direction.RECEIVED)
                .toList());
      }
    }
  }

  private void classify(Frame request, List<Frame> heard) {
    List<Frame> rest = new ArrayList<>(heard);
    if (rest.stream().anyMatch(frame -> frame.hex().contains(request.hex()))) {
      echoes++;
      rest.removeIf(frame -> Arrays.equals(frame.bytes(), request.bytes()));
    }
    rest.sort(Comparator.comparingInt(frame -> frame.bytes().length));
    if (rest.isEmpty()) {
      unanswered.add(request);
    } else {
      replyTimes.add(Duration.between(request.time(), rest.remove(rest.size() - 1).time()));
      strays.addAll(rest);
    }
  }

  private void reportRetries(Optional<Statistics> before, int failures) {
    long exchanges = since(before, Statistics::exchanges);
    long retries = since(before, Statistics::retries);
    long silent = since(before, Statistics::timeouts);
    long damaged = since(before, Statistics::badFrames);
    String assumption = "every exchange succeeds at its first try";
    String seen =
        "%s exchanges, %s retries (%s %%), %s unanswered, %s damaged, %s readings failed%s"
            .formatted(
                exchanges,
                retries,
                Math.round(100.0 * retries / Math.max(1, exchanges)),
                silent,
                damaged,
                failures,
                times());
    if (silent + damaged + failures == 0) {
      check.held(assumption, seen);
      return;
    }
    check.differs(assumption, seen);
    if (damaged > 0) {
      check.advise(
          "Replies arrive damaged. Terminate both ends of the line, earth its shield at one end,"
              + " and keep the cable away from motors and their drives.");
    }
    if (silent > 0) {
      check.advise(
          "Requests go unanswered. Look for a loose wire or noise. If the line is sound, the device"
              + " or the network is slow at times: lengthen the timeout, or the gap.");
    }
  }

  private String times() {
    List<Long> millis = replyTimes.stream().map(Duration::toMillis).sorted().toList();
    return millis.isEmpty()
        ? ""
        : "; from request to reply %s to %s ms, median %s"
            .formatted(millis.get(0), millis.get(millis.size() - 1), millis.get(millis.size() / 2));
  }

  private void reportEcho() {
    String assumption = "the adapter does not echo requests";
    String seen = echoes + " of " + requests + " came back";
    if (echoes == 0) {
      check.held(assumption, seen);
    } else {
      check.differs(assumption, seen + ", which needs no setting");
    }
  }

  private void reportStrays() {
    String assumption = "the line carries no stray bytes";
    if (strays.isEmpty()) {
      check.held(assumption, "none around " + requests + " requests");
      return;
    }
    check.differs(
        assumption,
        "%s around %s requests, such as %s"
            .formatted(
                strays.stream().mapToInt(frame -> frame.bytes().length).sum(),
                requests,
                strays.get(0).hex()));
    check.advise(
        strays.stream().allMatch(frame -> frame.hex().matches("00|FF"))
            ? "The line has no defined level while nobody sends. That does no harm. To end it, switch on"
                + " the bias resistors that many adapters have."
            : "Bytes arrive that nobody asked for. Look for a second master, a repeater, two"
                + " devices at one address, or noise.");
  }

  private long since(Optional<Statistics> before, ToLongFunction<Statistics> counter) {
    return statistics().map(counter::applyAsLong).orElse(0L)
        - before.map(counter::applyAsLong).orElse(0L);
  }

  private Optional<Statistics> statistics() {
    return Optional.ofNullable(device.bus().statistics().get(device.id()));
  }
}
