package io.github.modsys.emulators.wire;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.emulators.time.EventQueue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A second master, which sends its requests in turn. Like a simple PLC, it takes any bytes for the
 * reply. Used with the bench's lock held.
 */
public final class ScriptedMaster {
  private final EventQueue time;
  private final MasterSide line;
  private final TrafficLog log;
  private final long period;
  private final List<byte[]> requests = new ArrayList<>();
  private final Runnable onReply = this::takeReply;
  private long timeout = 300_000_000;
  private @Nullable LineFormat format;
  private int next;
  private long cycleStart;
  private boolean awaitsReply;
  private Timeline.@Nullable Event planned;
  private boolean stopped;

  /** Creates a master with no requests, whose cycles begin this many nanoseconds apart. */
  public ScriptedMaster(EventQueue time, MasterSide line, TrafficLog log, long period) {
    this.time = time;
    this.line = line;
    this.log = log;
    this.period = period;
    line.deviceSide.replyWatchers.add(onReply);
  }

  /** Adds a frame to the cycle. The first cycle begins as soon as time passes. */
  public void add(byte[] frame) {
    requests.add(frame);
    if (planned == null) {
      plan(time.now() + 1, this::send);
    }
  }

  public void setTimeout(long nanos) {
    timeout = nanos;
  }

  public void setFormat(LineFormat format) {
    this.format = format;
  }

  /** Sends nothing more. */
  public void stop() {
    stopped = true;
    line.deviceSide.replyWatchers.remove(onReply);
  }

  private void send() {
    LineFormat spoken = format();
    long clearAt = line.received.busyUntil() + spoken.silenceNanos();
    if (clearAt > time.now()) {
      plan(clearAt, this::send);
      return;
    }
    cycleStart = next == 0 ? time.now() : cycleStart;
    byte[] frame = requests.get(next);
    long start = line.received.add(0, frame, spoken);
    long end = start + spoken.wireNanos(frame.length);
    log.otherMastersRequest(start, end, frame);
    line.deviceSide.carry(start, frame, spoken);
    awaitsReply = true;
    plan(end + timeout, this::moveOn);
  }

  private void takeReply() {
    if (awaitsReply) {
      moveOn();
    }
  }

  private void moveOn() {
    awaitsReply = false;
    next = (next + 1) % requests.size();
    plan(next == 0 ? cycleStart + period : time.now(), this::send);
  }

  private void plan(long instant, Runnable step) {
    if (planned != null) {
      planned.cancel();
    }
    planned = time.at(instant, () -> runUnlessStopped(step));
  }

  private void runUnlessStopped(Runnable step) {
    if (!stopped) {
      step.run();
    }
  }

  private LineFormat format() {
    return format != null ? format : line.deviceSide.leadingFormat();
  }
}
