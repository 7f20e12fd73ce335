package io.github.modsys.server.history;

import io.github.modsys.production.Production;
import io.github.modsys.server.text.ServerLog;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A plant's history while its server runs. Each device collects its changes in memory, and one
 * thread writes them all in one transaction: within two seconds if anything was made, or else once
 * a minute. Thread-safe.
 */
public final class History implements AutoCloseable {
  /** This and the time that a write takes are together under two seconds. */
  private static final long MILLIS_BETWEEN_WRITES = 1_800;

  /**
   * Periods begin on the minute. By this time after it, each device has been read in the new one.
   */
  private static final long MILLIS_PAST_THE_MINUTE = 5_000;

  /** SQLite empties the log at 4 MB, unless a reader keeps it from that. */
  private static final long LARGEST_LOG = 64 << 20;

  /** A clock that shows an earlier time has not been set. */
  private static final Instant EARLIEST_CLOCK = Instant.parse("2000-01-02T00:00:00Z");

  private final HistorySettings settings;
  private final InstantSource clock;
  private final Consumer<Ended> listener;
  private final HistoryLock lock;
  private final HistoryWriter writer;
  private final Instant earliest;
  private final List<DeviceHistory> devices = new ArrayList<>();
  private final Set<String> counters = new HashSet<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "modsys-history");
            thread.setDaemon(true);
            return thread;
          });

  /** What is being written. It stays as it is until that has worked. */
  private final List<Entry> batch = new ArrayList<>();

  private long minuteWritten;
  private boolean othersForgotten;
  private boolean closed;
  private volatile @Nullable Trouble trouble;
  private volatile @Nullable Instant aheadOfClock;

  private History(
      HistorySettings settings, InstantSource clock, Consumer<Ended> listener, HistoryLock lock)
      throws SQLException, IOException {
    this.settings = settings;
    this.clock = clock;
    this.listener = listener;
    this.lock = lock;
    writer = new HistoryWriter(settings.databaseFile());
    earliest = Times.later(EARLIEST_CLOCK, writer.latestTime());
  }

  /**
   * Opens the file, and creates or upgrades it if need be.
   *
   * @param listener is told of each shift, run and stop as it ends, on the thread of that reading
   * @throws HistoryException if the file is damaged, foreign, of a later version or in use
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A write reports its own failures.
  public static History open(
      HistorySettings settings, InstantSource clock, Consumer<Ended> listener) {
    HistoryLock lock = HistoryLock.take(settings.databaseFile());
    try {
      History history = new History(settings, clock, listener, lock);
      history.timer.scheduleWithFixedDelay(
          history::writeIfDue, 1_000, MILLIS_BETWEEN_WRITES, TimeUnit.MILLISECONDS);
      return history;
    } catch (SQLException | IOException | RuntimeException e) {
      lock.close();
      throw HistoryFile.refusal(settings.databaseFile(), e);
    }
  }

  /**
   * Begins a device's history. Every device is tracked before the first is read.
   *
   * @param productions makes new productions for the device, by the names of their rows
   */
  public synchronized DeviceHistory track(
      String name, Supplier<Map<String, Production>> productions) {
    List<CounterHistory> own = new ArrayList<>();
    try {
      for (Map.Entry<String, Production> each : productions.get().entrySet()) {
        String row = each.getKey();
        own.add(
            new CounterHistory(
                Counter.of(name, row, each.getValue()),
                each.getValue(),
                () -> Objects.requireNonNull(productions.get().get(row)),
                settings.shifts(),
                writer.tables(),
                earliest));
        counters.add(row);
      }
      writer.commit();
    } catch (SQLException | IOException e) {
      throw HistoryFile.refusal(settings.databaseFile(), e);
    }
    DeviceHistory device = new DeviceHistory(name, own, settings.shifts(), clock, listener);
    devices.add(device);
    return device;
  }

  /** Returns why the file in the plant file is not written as it should be, if that is so. */
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble).map(Trouble::message);
  }

  /** Returns the fields that a device's state has while the file or the clock is wrong. */
  public Map<String, String> warnings() {
    Map<String, String> fields = new LinkedHashMap<>();
    Trouble ofFile = trouble;
    if (ofFile != null) {
      fields.put("history_error", ofFile.message());
      fields.put("history_error_cause", ofFile.cause().name());
    }
    Instant reached = aheadOfClock;
    if (reached != null) {
      fields.put("clock_warning", clockWarning(reached));
      fields.put("clock_behind_until", settings.shifts().text(reached));
    }
    return fields;
  }

  /** Returns the day to which the running shift belongs. */
  public LocalDate today() {
    return settings.shifts().dayAt(clock.instant());
  }

  /** Returns the file that is written. If the one in the plant file was replaced, it is another. */
  public Path file() {
    return writer.file();
  }

  /** Writes all that waits, now. A failure becomes {@link #trouble}, and loses nothing. */
  public synchronized void flush() {
    write(Unsaved.ONLY_TIME);
  }

  /** As {@link #flush} if anything was made or has happened, or if a new minute has begun. */
  public void writeIfDue() {
    // A virtual clock has a lock that is held during a poll, so it is read outside the monitor.
    long minute = Math.floorDiv(clock.millis() - MILLIS_PAST_THE_MINUTE, 60_000);
    synchronized (this) {
      boolean newMinute = minute != minuteWritten;
      minuteWritten = minute;
      boolean slowed = writer.logSize() > LARGEST_LOG;
      write(newMinute ? Unsaved.ONLY_TIME : slowed ? null : Unsaved.URGENT);
    }
  }

  /** Writes what is left, and frees the file. */
  @Override
  public synchronized void close() {
    timer.shutdown();
    flush();
    closed = true;
    writer.close();
    lock.close();
  }

  /** Checks the clock and the file, and writes if anything waits that is at least so urgent. */
  private void write(@Nullable Unsaved least) {
    if (closed) {
      return;
    }
    checkClock();
    Trouble now;
    try {
      writer.checkFile();
      writeBatch();
      if (least != null
          && !writer.hasStopped()
          && devices.stream().anyMatch(device -> device.unsaved().compareTo(least) >= 0)) {
        collectEntries();
        writeBatch();
      }
      now = writer.logSize() > LARGEST_LOG ? heldByReader() : writer.lastingTrouble();
    } catch (SQLException | IOException | RuntimeException e) {
      String words =
          "the history %s cannot be written: %s. Counting goes on in memory until it can."
              .formatted(file().getFileName(), HistoryFile.cause(e));
      now = new Trouble(Trouble.Cause.cannot_write, words);
    }
    Trouble before = trouble;
    if (now != null && (before == null || before.cause() != now.cause())) {
      ServerLog.LOG.log(Level.ERROR, now.message());
    } else if (now == null && before != null) {
      ServerLog.LOG.log(Level.INFO, "The history is written again, and has caught up");
    }
    trouble = now;
  }

  private void collectEntries() {
    devices.forEach(device -> device.drainTo(batch));
    if (!othersForgotten && !batch.isEmpty()) {
      // A counter that the plant file no longer has may have been renamed. If its old name comes
      // back, it must start afresh, or what it made meanwhile would be booked twice.
      batch.add(tables -> tables.forgetAllBut(counters));
      othersForgotten = true;
    }
  }

  private void writeBatch() throws SQLException, IOException {
    if (!batch.isEmpty() && !writer.hasStopped()) {
      writer.write(batch);
      batch.clear();
    }
  }

  private void checkClock() {
    Instant reached =
        devices.stream().flatMap(device -> device.aheadOfClock().stream()).findAny().orElse(null);
    if (reached != null && aheadOfClock == null) {
      ServerLog.LOG.log(Level.WARNING, clockWarning(reached));
    } else if (reached == null && aheadOfClock != null) {
      ServerLog.LOG.log(Level.INFO, "The clock is no longer behind the history");
    }
    aheadOfClock = reached;
  }

  private String clockWarning(Instant reached) {
    return "the computer's clock is behind the history, which has reached %s. Set the clock."
            .formatted(settings.shifts().text(reached))
        + " Counting goes on, and is booked when the clock is right.";
  }

  private Trouble heldByReader() {
    return new Trouble(
        Trouble.Cause.held_by_reader,
        "another program has a transaction open on the history %s, so its log grows."
                .formatted(file().getFileName())
            + " It is written only once a minute until that program ends the transaction.");
  }
}
