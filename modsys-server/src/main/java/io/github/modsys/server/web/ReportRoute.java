package io.github.modsys.server.web;

import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.history.Counter;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.HistorySettings;
import io.github.modsys.server.history.Report;
import io.github.modsys.server.history.ReportQuery;
import io.github.modsys.server.history.Shifts;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.text.ServerLog;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.io.Content;

/**
 * Answers with reports of the history. Each has a thread of its own, which sends the rows as it
 * reads them. So a report needs no temporary file, and ends when its client leaves.
 */
public final class ReportRoute implements AutoCloseable {
  private static final int MAX_AT_ONCE = 16;

  private final Shifts shifts;
  private final List<Counter> counters;
  private final History history;
  private final InstantSource clock;
  private final Semaphore places = new Semaphore(MAX_AT_ONCE);
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, "modsys-report"));

  public ReportRoute(HistorySettings settings, RunningPlant plant) {
    this.shifts = settings.shifts();
    this.counters =
        PlannedDevice.historyCounters(plant.devices().stream().map(ServedDevice::planned).toList());
    this.history = plant.history().orElseThrow();
    this.clock = plant.clock().timeOfDay();
  }

  void answer(HttpCall call) {
    ReportQuery query;
    try {
      query = ReportQuery.parse(call.query(), history.today());
    } catch (IllegalArgumentException e) {
      throw new HttpRefusal(400, String.valueOf(e.getMessage()));
    }
    if (!places.tryAcquire()) {
      throw new HttpRefusal(
          503, "this server already has its limit of " + MAX_AT_ONCE + " reports in progress");
    }
    call.ignoreIdleTimeout();
    threads.execute(() -> send(call, query));
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void send(HttpCall call, ReportQuery query) {
    try {
      try {
        write(call, query);
      } finally {
        places.release();
      }
      call.response().write(true, null, call.callback());
    } catch (IOException e) {
      call.callback().failed(e); // The client has left, or has stopped reading.
    } catch (RuntimeException e) {
      ServerLog.LOG.log(Level.WARNING, "A report failed: " + e.getMessage());
      if (call.response().isCommitted()) {
        call.callback()
            .failed(e); // This breaks the connection, so no client takes the report for complete.
      } else {
        call.response().reset();
        call.error(500, e.getMessage());
      }
    }
  }

  private void write(HttpCall call, ReportQuery query) throws IOException {
    history.writeIfDue();
    call.begin(200, query.contentType());
    call.response()
        .getHeaders()
        .put("Content-Disposition", "attachment; filename=\"" + query.fileName() + "\"");
    OutputStream out = Content.Sink.asOutputStream(call.response());
    Report.write(
        new HistorySettings(history.file(), shifts), counters, query, clock.instant(), out);
  }
}
