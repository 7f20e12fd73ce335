package io.github.modsys.line;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.common.Instants;
import io.github.modsys.common.Listeners;
import io.github.modsys.link.CallObserver;
import io.github.modsys.spi.Turn;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The inside of a bus. It lends the line to one call at a time, and closes it. */
public final class SharedLine {
  /** What the user may set. */
  public record Settings(
      Duration timeout, int retries, Duration gap, Duration connectDelay, boolean listenOnly) {}

  private enum PortState {
    UNUSED,
    WORKING,
    LOST
  }

  private static final Duration STUCK = Duration.ofMillis(500);

  final CallObserver observer;
  final Connection connection;
  final long gapNanos;

  private final Link link;
  private final Settings settings;
  private final AtomicBoolean closing;
  private final FrameFeed frames;
  private final Listeners<Runnable> whenClosed = new Listeners<>();

  /** The call that spans this thread's next turns. Drivers take turns without knowing of it. */
  @SuppressWarnings("ThreadLocalUsage") // A call concerns one bus only.
  private final ThreadLocal<@Nullable Call> openCall = new ThreadLocal<>();

  private final Map<String, DeviceRecord> devices = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable LineFormat> listeningFormat = new AtomicReference<>();
  private final ReentrantLock lock = new ReentrantLock(true);

  // Guarded by the lock.
  private final Map<Class<?>, Map<Integer, Object>> shared = new HashMap<>();
  private final Map<Object, Runnable> cleanUps = new LinkedHashMap<>();
  private boolean cleaningUp;
  private PortState portState = PortState.UNUSED;
  private boolean closeAfterTurn;
  private @Nullable BusTurn current;

  public SharedLine(Link link, Settings settings, AtomicBoolean closing, FrameFeed frames) {
    this.frames = frames;
    this.link = link;
    this.gapNanos = settings.gap().toNanos();
    this.observer = CallObserver.of(link);
    this.settings = settings;
    this.closing = closing;
    this.connection = new Connection(link, settings.connectDelay(), devices.values());
  }

  /** Returns the call that this thread is in, or else a new one. */
  public Call call() {
    Call open = openCall.get();
    return open != null ? open : Call.plain(settings.retries());
  }

  /** Runs work whose turns belong to the call, or with null to calls of their own. */
  public <T> T during(@Nullable Call call, Supplier<T> work) {
    Call outer = openCall.get();
    openCall.set(call);
    try {
      return work.get();
    } finally {
      openCall.set(outer);
    }
  }

  public Link link() {
    return link;
  }

  public Settings settings() {
    return settings;
  }

  /** Returns the one format of a bus that only listens, once it has been chosen. */
  public @Nullable LineFormat listeningFormat() {
    return listeningFormat.get();
  }

  /**
   * Chooses the format to listen in, unless one has been chosen, and returns the one that holds.
   */
  public LineFormat listenAt(LineFormat wanted) {
    return Objects.requireNonNullElse(listeningFormat.compareAndExchange(null, wanted), wanted);
  }

  public FrameFeed frames() {
    return frames;
  }

  /** Returns what runs once the bus has closed. */
  public Listeners<Runnable> whenClosed() {
    return whenClosed;
  }

  public boolean isClosed() {
    return closing.get();
  }

  /** Tells the holder of the turn whether to give up. */
  boolean refusesWork() {
    return closing.get() && !cleaningUp;
  }

  /** Returns the counts of each device that has had an exchange, sorted by name. */
  public <S> Map<String, S> statistics(Function<DeviceRecord.Counts, S> front) {
    Map<String, S> counted = new TreeMap<>();
    for (DeviceRecord device : devices.values()) {
      DeviceRecord.Counts counts = device.counts();
      if (counts.exchanges() > 0) {
        counted.put(device.name, front.apply(counts));
      }
    }
    return Collections.unmodifiableMap(counted);
  }

  public void connect() {
    exclusively(connection::connect);
  }

  /** For the holder of the turn: closes the link, which the next turn opens again. */
  public void disconnect() {
    connection.disconnect();
  }

  /** For the holder of the turn: returns how many bytes all turns have read. */
  public long bytesRead() {
    return connection.bytesRead();
  }

  /** Lends the line to the work. This is the one place where an outcome becomes unknown. */
  public <T> T turn(String device, LineFormat format, String operation, Function<Turn, T> work) {
    DeviceRecord known = devices.get(device); // Cheaper than computeIfAbsent, until it is compiled.
    known = known != null ? known : devices.computeIfAbsent(device, DeviceRecord::new);
    Call call = call();
    boolean keepsFormat = settings.listenOnly() && !device.equals(CallObserver.LISTENER);
    BusTurn turn =
        new BusTurn(this, call, known, keepsFormat ? listenAt(format) : format, operation);
    if (isInTurn()) {
      throw new IllegalStateException(
          turn.describe("cannot")
              + " from inside another call on the same bus, such as a listener");
    }
    call.beginTurn();
    try {
      awaitLine(turn);
      try {
        current = turn;
        if (!refusesWork()) {
          observer.callBegins(device, operation);
        }
        turn.begin();
        return work.apply(turn);
      } finally {
        endTurn(turn);
      }
    } catch (ModSysException e) {
      throw call.outcomeOf(e.initDevice(device)).initDevice(device);
    }
  }

  private void awaitLine(BusTurn turn) {
    boolean locked = false;
    try {
      link.enter();
      try {
        turn.waiting.lock(lock);
        locked = true;
      } finally {
        if (!locked) {
          link.leave();
        }
      }
    } catch (InterruptedException e) {
      throw turn.waiting.interrupted();
    }
  }

  private void endTurn(BusTurn turn) {
    try {
      observer.callEnds();
      frames.deliverHeldBack();
      logPortState(turn);
    } finally {
      current = null;
      try {
        if (closeAfterTurn) {
          closeAfterTurn = false;
          shutDown();
        }
      } finally {
        lock.unlock();
        link.leave();
      }
    }
  }

  /** Logs a loss once. A connection that was reopened within the turn is no news. */
  private void logPortState(BusTurn turn) {
    if (connection.isConnected()) {
      if (portState == PortState.LOST) {
        frames.log(Level.INFO, "The port " + link.name() + " is back.");
      }
      portState = PortState.WORKING;
    } else if (turn.portFailure != null && portState == PortState.WORKING) {
      portState = PortState.LOST;
      Level level = isClosed() ? Level.DEBUG : Level.WARNING;
      frames.log(level, "The port " + link.name() + " is lost: " + turn.portFailure.getMessage());
    }
  }

  private boolean isInTurn() {
    return current != null && lock.isHeldByCurrentThread();
  }

  boolean hasWaitingThreads() {
    return lock.hasQueuedThreads();
  }

  /** Lets others take turns until the instant: other threads, and this thread's other polls. */
  void lendUntil(BusTurn holder, long instant) {
    Call.OtherPolls polls = holder.call.otherPolls;
    boolean briefly = instant - link.nanoTime() <= 0;
    current = null;
    lock.unlock();
    try {
      do {
        holder.pauseUntil(
            polls == null
                ? instant
                : Instants.earlier(during(null, () -> polls.runDue(briefly)), instant));
      } while (instant - link.nanoTime() > 0);
    } finally {
      lock.lock();
      current = holder;
    }
  }

  <T> T shared(Class<T> type, int key, Supplier<T> initial) {
    Map<Integer, Object> states = shared.computeIfAbsent(type, unused -> new HashMap<>());
    Object state = states.get(key);
    if (state == null) {
      state = initial.get(); // It may ask for other state, which computeIfAbsent would refuse.
      states.put(key, state);
    }
    return type.cast(state);
  }

  void beforeClosing(Object key, Runnable cleanUp) {
    cleanUps.put(key, cleanUp);
    ExitHook.watch(this);
  }

  public void close() {
    if (isInTurn()) { // From a listener: the exchange in flight has to unwind first.
      closeAfterTurn |= closing.compareAndSet(false, true);
    } else if (closing.compareAndSet(false, true)) {
      exclusively(this::shutDown);
    }
  }

  /**
   * Called when the JVM exits. It waits for the turn, so that a reset in progress releases its key.
   * It does not wait for a thread that is stuck in a listener, which may have called System.exit.
   * No listener runs while a key is pressed, so that thread holds no key.
   */
  void atExit() {
    try {
      long progress;
      do {
        progress = frames.progress();
        if (lock.tryLock(STUCK.toNanos(), TimeUnit.NANOSECONDS)) {
          try {
            frames.mute(true);
            exclusively(this::cleanUp);
            return;
          } finally {
            frames.mute(false);
            lock.unlock();
          }
        }
      } while (!frames.isStuckAt(progress));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void shutDown() {
    boolean interrupted = Thread.interrupted();
    try {
      cleanUp();
      cleanUps.clear();
      connection.letLastFrameLeave();
    } finally {
      connection.disconnect();
      ExitHook.forget(this);
      whenClosed.tell(Runnable::run);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void cleanUp() {
    cleaningUp = true;
    try {
      for (Runnable each : List.copyOf(cleanUps.values())) {
        try {
          // The deadline of a call that closes the bus must not keep a key held.
          during(
              null,
              () -> {
                each.run();
                return true;
              });
        } catch (ModSysException e) {
          FrameFeed.LOG.log(Level.WARNING, "While closing: {0}", e.getMessage());
        }
      }
    } finally {
      cleaningUp = false;
    }
  }

  /** Runs work with the line to itself, whether or not the thread is interrupted. */
  private void exclusively(Runnable work) {
    boolean interrupted = Thread.interrupted();
    while (true) {
      try {
        link.enter();
        break;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
      link.leave();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
