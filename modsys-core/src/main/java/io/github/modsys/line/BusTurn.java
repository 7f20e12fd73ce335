package io.github.modsys.line;

import io.github.modsys.BadReplyException;
import io.github.modsys.DeadlinePassedException;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.Frame;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.PortException;
import io.github.modsys.common.Bytes;
import io.github.modsys.common.Instants;
import io.github.modsys.drivers.ReplayedCall;
import io.github.modsys.link.CallObserver;
import io.github.modsys.link.ModbusTcpLink;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call's sole use of the line: it keeps the silence, sends and listens. */
final class BusTurn implements Turn, ReplayedCall {
  private static final long BETWEEN_LOOKS_AT_GATEWAY = Duration.ofMillis(5).toNanos();

  /** Ends the dropping of a backlog on a line whose bytes never stop. */
  private static final int MOST_READS_OF_BACKLOG = 4096;

  final Call call;
  final Waiting waiting;

  /** The latest failure of the port in this turn. */
  @Nullable PortException portFailure;

  private final SharedLine line;
  private final Link link;
  private final Connection connection;
  private final DeviceRecord device;
  private final LineFormat format;
  private final String operation;
  private final long gap;

  private boolean mayReconnect;
  private boolean holdsBackListeners;
  private int framesSent;

  BusTurn(SharedLine line, Call call, DeviceRecord device, LineFormat format, String operation) {
    this.line = line;
    this.call = call;
    this.waiting = new Waiting(line, call, this);
    this.link = line.link();
    this.connection = line.connection;
    this.device = device;
    this.format = format;
    this.operation = operation;
    this.gap = Math.max(connection.isWire() ? format.silenceNanos() : 0, line.gapNanos);
  }

  /** Opens the port if need be, and sets this turn's format. */
  void begin() {
    waiting.endIfAsked();
    try {
      mayReconnect = !connection.connect();
    } catch (PortException e) {
      throw lost(e);
    }
    if (connection.uses(format)) {
      return;
    }
    if (connection.hasFormat() && !device.name.equals(CallObserver.LISTENER)) {
      // What trails the last reply can only be heard, and waited out, in that reply's format.
      awaitSilence();
    }
    try {
      connection.use(format);
    } catch (PortException e) {
      throw lost(e);
    }
  }

  @Override
  public long nanoTime() {
    return link.nanoTime();
  }

  @Override
  public LineFormat format() {
    return format;
  }

  @Override
  public Duration timeout() {
    return line.settings().timeout();
  }

  @Override
  public int retries() {
    return call.retries;
  }

  @Override
  public long openedAt() {
    return connection.openedAt();
  }

  @Override
  public Link.Carries carries() {
    return link.carries();
  }

  @Override
  public Optional<String> linkAdvice() {
    return link.advice();
  }

  @Override
  public boolean linkIsToBlame() {
    return connection.gateway != null && connection.gateway.isToBlame();
  }

  @Override
  public long send(byte[] frame) {
    return send(Outgoing.question(frame));
  }

  @Override
  public long sendWhileHearing(byte[] frame) {
    return send(Outgoing.question(frame).whileHearing());
  }

  @Override
  public long send(Outgoing outgoing) {
    if (line.settings().listenOnly()) {
      throw new DeviceRefusedException(
          describe("could not") + ": that needs a request, and this bus only listens.");
    }
    reconnectIfLost();
    if (outgoing.isWhileHearing()) {
      waiting.pauseUntil(connection.clearAt(gap, false));
    } else {
      awaitGateway();
      int stillHeard = awaitSilence();
      if (stillHeard > 0) {
        throw neverSilent(stillHeard);
      }
    }
    outgoing.justBefore().run();
    if (outgoing.isChange()) {
      call.changes.noteChange();
    }
    mayReconnect = false;
    framesSent++;
    byte[] frame = outgoing.frame();
    long sentUntil;
    try {
      sentUntil = connection.write(frame, format);
    } catch (PortException e) {
      throw lost(e);
    }
    device.timer.noteSent(sentUntil);
    show(Frame.Direction.SENT, frame, 0, frame.length);
    return sentUntil;
  }

  @Override
  public boolean hasSentChange() {
    return call.changes.turnHasSentChange();
  }

  @Override
  public void noteChangeHadNoEffect() {
    call.changes.noteNoEffect();
  }

  @Override
  public void adviseIfOutcomeUnknown(String advice) {
    call.changes.advise(advice);
  }

  @Override
  public int framesSent() {
    return framesSent;
  }

  @Override
  public int listen(byte[] into, int offset, int expected, long deadline) {
    if (offset >= into.length) {
      throw new IllegalArgumentException("there is no room to listen into");
    }
    if (connection.isWire()) {
      waiting.pauseUntil(
          Instants.earlier(device.timer.wakeAt(expected, format, link.nanoTime()), deadline));
    }
    byte[] piece = offset == 0 ? into : new byte[into.length - offset];
    int count;
    do {
      count = read(piece, waiting.nextLook(deadline, link.nanoTime()));
    } while (count == 0 && deadline - link.nanoTime() > 0);
    if (count == 0 && connection.gateway != null) {
      connection.gateway.noteTimeout();
      awaitGateway();
    }
    if (offset > 0) {
      System.arraycopy(piece, 0, into, offset, count);
    }
    return count;
  }

  @Override
  public void dropBacklog() {
    drain();
  }

  @Override
  public byte[] takeDropped() {
    return connection.takeDropped();
  }

  @Override
  public void report(byte[] bytes, int offset, int length) {
    show(Frame.Direction.RECEIVED, bytes, offset, length);
  }

  @Override
  public void count(Outcome outcome, boolean retry) {
    device.count(outcome, retry);
    connection.count(device, outcome);
    if (outcome == Outcome.ANSWERED) {
      device.timer.noteAnswered(connection.heardAt(), format);
    }
    if (retry) {
      line.frames().log(Level.DEBUG, describe("retried") + ", with the outcome " + outcome);
    }
  }

  @Override
  public void warn(String message) {
    line.frames().log(Level.WARNING, message);
  }

  @Override
  public void pauseUntil(long instant) {
    waiting.pauseUntil(instant);
  }

  @Override
  public void standAsideUntil(long instant) {
    if (!call.mayWait) {
      throw new DeadlinePassedException(describe("would have had to wait to") + ".");
    }
    try {
      line.lendUntil(this, instant);
    } finally {
      line.observer.callResumes(device.name);
      if (holdsBackListeners) {
        holdBackListeners();
      }
    }
    begin();
  }

  @Override
  public List<byte[]> recordedRequests() {
    return line.observer.recordedRequests();
  }

  @Override
  public void letOthersIn() {
    if (call.otherPolls != null || line.hasWaitingThreads()) {
      standAsideUntil(link.nanoTime());
    }
  }

  @Override
  public void holdBackListeners() {
    holdsBackListeners = true;
    line.frames().holdBack();
    line.observer.callMustNotBlock();
  }

  @Override
  public void keepQuietUntil(long instant) {
    connection.keepQuietUntil(instant);
  }

  @Override
  public boolean echoes() {
    return connection.echoes();
  }

  @Override
  public void noteEcho() {
    connection.noteEcho();
  }

  @Override
  public void regardless(Runnable work) {
    waiting.regardless(work);
  }

  @Override
  public <T> T shared(Class<T> type, int key, Supplier<T> initial) {
    Object state = device.sharedState(type, key);
    if (state == null) {
      state = line.shared(type, key, initial);
      device.remember(type, key, state);
    }
    return type.cast(state);
  }

  @Override
  public void beforeClosing(Object key, Runnable cleanUp) {
    line.beforeClosing(key, cleanUp);
  }

  @Override
  public String describe(String verb) {
    return device.name + " on " + link.name() + " " + verb + " \"" + operation + "\"";
  }

  /**
   * Lets a gateway finish its work on earlier requests, and drops their late replies. A turn that
   * may hold a key does not wait, because the release must be sent as early as possible.
   */
  private void awaitGateway() {
    ModbusTcpLink gateway = connection.gateway;
    while (gateway != null && !holdsBackListeners && gateway.isBusy()) {
      drain();
      if (gateway.isBusy()) {
        waiting.pauseUntil(link.nanoTime() + BETWEEN_LOOKS_AT_GATEWAY);
      }
    }
  }

  /** Returns 0, or if the timeout came first, what the last {@link #drain} returned. */
  private int awaitSilence() {
    long clearAt = connection.clearAt(gap, true);
    long since = Instants.later(clearAt, link.nanoTime());
    while (true) {
      waiting.pauseUntil(clearAt);
      int dropped = connection.gatewayHasJustAnswered() ? 0 : drain();
      long now = link.nanoTime();
      clearAt = connection.clearAt(gap, true);
      if (dropped == 0 ? now - clearAt >= 0 : now - since > timeout().toNanos()) {
        return dropped;
      }
    }
  }

  private BadReplyException neverSilent(int stillHeard) {
    device.count(Outcome.BAD_FRAME, false);
    return new BadReplyException(
        describe("could not")
            + ": the line never fell silent (heard "
            + Bytes.of(connection.buffer(), 0, Math.min(stillHeard, 16))
            + " and more). Check for a second master, or a device that sends unasked or at"
            + " another speed.");
  }

  /**
   * Drops all that has arrived. Returns the size of the last piece, which is still in the
   * connection's buffer, or 0.
   */
  private int drain() {
    byte[] buffer = connection.buffer();
    int last = 0;
    for (int i = 0; i < MOST_READS_OF_BACKLOG; i++) {
      int count;
      try {
        count = read(buffer, link.nanoTime());
      } catch (PortException e) {
        // A connection that broke while idle has lost nothing of this call's.
        if (!mayReconnect || line.refusesWork()) {
          throw e;
        }
        begin();
        continue;
      }
      if (count == 0) {
        break;
      }
      connection.noteDropped(count);
      show(Frame.Direction.DROPPED, buffer, 0, count);
      last = count;
    }
    return last;
  }

  private int read(byte[] into, long deadline) {
    waiting.endIfAsked();
    reconnectIfLost();
    device.timer.noteRead();
    try {
      return connection.read(into, deadline);
    } catch (InterruptedException e) {
      waiting.onInterrupt();
      return 0;
    } catch (PortException e) {
      throw lost(e);
    }
  }

  /** A protocol may go on after a port error, as it does to release a key. */
  private void reconnectIfLost() {
    if (!connection.isConnected()) {
      begin();
    }
  }

  private ModSysException lost(PortException cause) {
    connection.disconnect();
    if (waiting.isInterrupted()) {
      return waiting.interrupted();
    }
    portFailure = cause;
    return new PortException(describe("could not") + ": " + cause.getMessage(), cause);
  }

  private void show(Frame.Direction direction, byte[] bytes, int offset, int length) {
    if (length > 0 && line.frames().wantsFrames()) {
      line.frames().show(link.now(), direction, device.name, Bytes.of(bytes, offset, length));
    }
  }
}
