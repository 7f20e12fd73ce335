package io.github.modsys.server.plant;

import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Runs what follows from one device's readings, in the order in which it was added. Whichever
 * thread finds the sink idle delivers for all, so no thread waits here for another's listener.
 */
final class OrderedSink {

  private final Queue<Runnable> events = new ArrayDeque<>(2);
  private boolean delivering;

  synchronized void add(Runnable event) {
    events.add(event);
  }

  void deliver() {
    for (Runnable event = next(false); event != null; event = next(true)) {
      try {
        event.run();
      } catch (Throwable e) { // Other languages throw checked exceptions without declaring them.
        ServerLog.LOG.log(Level.ERROR, "A listener of the server failed", e);
      }
    }
  }

  private synchronized @Nullable Runnable next(boolean mine) {
    if (delivering && !mine) {
      return null;
    }
    delivering = !events.isEmpty();
    return events.poll();
  }
}
