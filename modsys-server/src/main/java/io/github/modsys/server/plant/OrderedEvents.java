package io.github.modsys.server.plant;

import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Calls one device's listeners in the order in which the events were added. If one thread is
 * already delivering, it also delivers the events that others add, so no thread waits for a
 * listener that another thread runs.
 */
final class OrderedEvents {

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

  private synchronized @Nullable Runnable next(boolean callerIsDelivering) {
    if (delivering && !callerIsDelivering) {
      return null;
    }
    delivering = !events.isEmpty();
    return events.poll();
  }
}
