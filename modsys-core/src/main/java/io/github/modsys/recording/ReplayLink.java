package io.github.modsys.recording;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.link.CallObserver;
import io.github.modsys.recording.Event.Kind;
import io.github.modsys.recording.Recording.Call;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Plays a recording back. Each call gets the next recorded call to its device, whose events are
 * played in order and set the virtual clock. So the devices may be asked in any order.
 */
public final class ReplayLink implements Link, CallObserver {
  /**
   * After a listener's last recorded event, the line is silent for this long. Then the link fails.
   */
  private static final long LAST_SILENCE = Duration.ofMillis(200).toNanos();

  private final String name;
  private final Path file;
  private final AtomicLong clock = new AtomicLong();
  private final Scheduler scheduler = new Scheduler();
  private Recording recording = new Recording();
  private @Nullable PortException unreadable;

  /** For each of the other devices, how many events of its current call have been played. */
  private final Map<String, Integer> played = new HashMap<>();

  private String device = "";
  private List<Event> events;
  private int next;
  private ByteBuffer heard = ByteBuffer.allocate(0);
  private String format = "";

  /** How far the clock is ahead of the recorded times. */
  private long clockOffset;

  private volatile boolean nothingToPlay;

  /** Reads the file. If that fails, {@link #open} throws the error. */
  public ReplayLink(String name, Path file) {
    this.name = name;
    this.file = file;
    try {
      recording = Recording.read(name, file);
    } catch (PortException e) {
      unreadable = e;
    }
    events = recording.whole.events();
  }

  /** Returns the timeout of the bus that was recorded. */
  public Optional<Duration> timeout() {
    return recording.timeout;
  }

  /** Returns the retries of the bus that was recorded. */
  public Optional<Integer> retries() {
    return recording.retries;
  }

  /** Returns the format in which the recorded bus listened to another master, if it did. */
  public Optional<LineFormat> listenedAt() {
    return recording.listenedAt;
  }

  /** Returns the instant at which the recorded bus stopped listening. */
  public long listenedUntil() {
    return recording.listenedUntil;
  }

  /** Throws an {@link IllegalArgumentException} if recording to that file would erase this one. */
  public void refuseToBeReplacedBy(Path other) {
    try {
      if (Files.exists(file) && Files.exists(other) && Files.isSameFile(file, other)) {
        throw new IllegalArgumentException(other + " is being played: record to another file");
      }
    } catch (IOException e) {
      throw new PortException(other + " could not be checked (" + e + ").", e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void callBegins(String device, String operation) {
    callResumes(device);
    if (device.equals(LISTENER)) {
      clockOffset = 0;
      return;
    }
    // A call that did not use the line does not use up a recorded call.
    if (!events.subList(0, next).stream().allMatch(Event::isPreparation)) {
      calls().remove();
      next = 0;
      callResumes(device);
    }
    if (!calls().isEmpty()) {
      alignWith(calls().element().time());
    }
  }

  @Override
  public void callResumes(String device) {
    if (device.equals(LISTENER) && device.equals(this.device)) {
      return;
    }
    played.put(this.device, next);
    this.device = device;
    events = calls().isEmpty() ? List.of() : calls().element().events();
    next = played.getOrDefault(device, 0);
    heard = ByteBuffer.allocate(0);
  }

  @Override
  public List<byte[]> recordedRequests() {
    return events.stream()
        .filter(event -> event.kind() == Kind.SEND)
        .map(send -> Event.HEX.parseHex(send.text().split(" at ", 2)[0]))
        .toList();
  }

  @Override
  public void open() {
    if (unreadable != null) {
      nothingToPlay = true;
      throw unreadable;
    }
    playIfNext(Kind.OPEN);
  }

  /** Makes the bus reconnect at the same place as the recorded bus did. */
  @Override
  public boolean canVanishSilently() {
    return nextIs(Kind.OPEN);
  }

  @Override
  public void setFormat(LineFormat format) {
    this.format = format.toString();
    playIfNext(Kind.FORMAT);
  }

  @Override
  public void write(byte[] bytes) {
    int at = next;
    while (at < events.size() && events.get(at).kind() != Kind.SEND) {
      at++;
    }
    String request = Recording.request(bytes, format);
    if (at == events.size()) {
      throw missing("the request " + request, "the recorded call ends without it");
    }
    Event send = events.get(at);
    if (!send.text().equals(request)) {
      throw missing(
          "the request " + request,
          "the next, %s s after its start, is %s"
              .formatted(Event.seconds(send.time()), send.text()));
    }
    next = at + 1;
    heard = ByteBuffer.allocate(0);
    nothingToPlay = false;
    alignWith(send.time());
    failIfRefused();
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    if (device.equals(LISTENER)) {
      return readForListener(into);
    }
    while (!heard.hasRemaining()) {
      if (next == events.size()) {
        return readPastTheEnd(deadline);
      }
      Event event = events.get(next);
      switch (event.kind()) {
        case OPEN, FORMAT -> play();
        case HEAR -> heard = ByteBuffer.wrap(Event.HEX.parseHex(play().text()));
        case QUIET -> {
          if (play().time() + clockOffset - deadline >= 0) {
            return 0;
          }
        }
        case LOST, REFUSED -> throw failure();
        default -> {
          sleepUntil(deadline);
          return 0;
        }
      }
    }
    int count = Math.min(into.length, heard.remaining());
    heard.get(into, 0, count);
    return count;
  }

  @Override
  public Optional<String> advice() {
    // The recorded bus may have waited for a gateway after the timeout, and dropped a late reply.
    while (nextIs(Kind.QUIET) || nextIs(Kind.HEAR)) {
      play();
    }
    return nextIs(Kind.ADVICE) ? Optional.of(messageOf(play())) : Optional.empty();
  }

  /** Does nothing: the recording goes on from where it is when the link is opened again. */
  @Override
  public void close() {}

  @Override
  public long nanoTime() {
    return clock.get();
  }

  @Override
  public Instant now() {
    return recording.start.plusNanos(clock.get());
  }

  @Override
  public void sleepUntil(long deadline) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    advanceTo(deadline);
  }

  @Override
  public Optional<ScheduledExecutorService> scheduler() {
    return Optional.of(scheduler);
  }

  @Override
  public Carries carries() {
    return recording.carries;
  }

  @Override
  public String toString() {
    return name;
  }

  /**
   * Returns the bytes that had arrived by now. A recording has only the time at which they were
   * read. So the clock jumps over any time in which the recorded bus did not read.
   */
  private int readForListener(byte[] into) {
    if (!heard.hasRemaining()) {
      if (next == events.size()
          && (events.isEmpty() || clock.get() > listenedUntil() + LAST_SILENCE)) {
        nothingToPlay = true;
        throw events.isEmpty() ? missingCall() : new PortException(name + " has ended.");
      }
      if (nextIs(Kind.HEAR)) {
        advanceTo(events.get(next).time());
      } else if (nextIsFailure() && nextIsDue()) {
        throw failure();
      }
    }
    ByteBuffer taken = ByteBuffer.wrap(into);
    while (taken.hasRemaining() && (heard.hasRemaining() || (nextIsDue() && !nextIsFailure()))) {
      if (heard.hasRemaining()) {
        taken.put(heard.get());
      } else if (nextIs(Kind.HEAR)) {
        heard = ByteBuffer.wrap(Event.HEX.parseHex(play().text()));
      } else {
        play();
      }
    }
    return taken.position();
  }

  private boolean nextIsDue() {
    return next < events.size() && events.get(next).time() <= clock.get();
  }

  private boolean nextIsFailure() {
    return nextIs(Kind.LOST) || nextIs(Kind.REFUSED);
  }

  private Deque<Call> calls() {
    return recording.callsByDevice.getOrDefault(device, new ArrayDeque<>());
  }

  private void advanceTo(long instant) {
    clock.accumulateAndGet(instant, (now, wanted) -> wanted - now > 0 ? wanted : now);
  }

  private void alignWith(long recorded) {
    advanceTo(recorded);
    clockOffset = clock.get() - recorded;
  }

  private boolean nextIs(Kind kind) {
    return next < events.size() && events.get(next).kind() == kind;
  }

  private Event play() {
    Event event = events.get(next++);
    advanceTo(event.time() + clockOffset);
    nothingToPlay = false;
    return event;
  }

  private void playIfNext(Kind step) {
    if (nextIs(step)) {
      play();
      failIfRefused();
    }
  }

  private void failIfRefused() {
    if (nextIs(Kind.REFUSED)) {
      throw failure();
    }
  }

  private PortException failure() {
    return new PortException(messageOf(play()));
  }

  private String messageOf(Event event) {
    return event.text().replace(RecordingLink.PORT, name);
  }

  private int readPastTheEnd(long deadline) {
    Event last = next == 0 ? null : events.get(next - 1);
    // The recorded bus may have been reconnecting where this one tries its old connection first.
    if (last != null && (last.kind() == Kind.REFUSED || last.kind() == Kind.LOST)) {
      throw new PortException(messageOf(last));
    }
    if (last == null || deadline - clock.get() > 0) {
      throw missing("what was heard", "the recorded call ends without it");
    }
    return 0;
  }

  private PortException missingCall() {
    return new PortException(
        recording.callsByDevice.containsKey(device)
            ? name + " has ended: it holds no more calls to " + device + "."
            : "%s holds no call to %s, only to %s."
                .formatted(name, device, recording.callsByDevice.keySet()));
  }

  private PortException missing(String what, String instead) {
    nothingToPlay = true;
    return events.isEmpty()
        ? missingCall()
        : new PortException(
            "%s does not have %s here: %s. Repeat the recorded calls in their order, as far as they go."
                .formatted(name, what, instead));
  }

  /**
   * Skips a poller's waits. Once there is nothing to play it waits in real time, to save the CPU.
   */
  private final class Scheduler extends ScheduledThreadPoolExecutor {
    Scheduler() {
      super(1, work -> new Thread(work, "modsys-replay"));
      setKeepAliveTime(100, TimeUnit.MILLISECONDS);
      allowCoreThreadTimeOut(true);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable work, long delay, TimeUnit unit) {
      long due = clock.get() + unit.toNanos(delay);
      Runnable onTime =
          () -> {
            advanceTo(due);
            work.run();
          };
      return super.schedule(onTime, nothingToPlay ? delay : 0, unit);
    }
  }
}
