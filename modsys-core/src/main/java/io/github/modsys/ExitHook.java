package io.github.modsys;

import io.github.modsys.link.SerialLink;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** Gives open lines their last words when the JVM exits without closing them. */
final class ExitHook {
  private static final ExitHook SERIAL = new ExitHook();
  private static final ExitHook OTHER = new ExitHook();

  private final Set<Line> lines = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean installed = new AtomicBoolean();

  private ExitHook() {}

  static void watch(Line line) {
    if (line.link().scheduler().isPresent()) {
      return; // Virtual devices end with the JVM.
    }
    boolean serial = line.link() instanceof SerialLink;
    ExitHook hook = serial ? SERIAL : OTHER;
    hook.lines.add(line);
    if (hook.installed.compareAndSet(false, true)) {
      Thread thread = new Thread(() -> hook.lines.forEach(Line::atExit), "modsys-exit");
      try {
        if (serial) {
          SerialLink.beforePortsClose(thread);
        } else {
          Runtime.getRuntime().addShutdownHook(thread);
        }
      } catch (IllegalStateException alreadyExiting) {
        hook.lines.remove(line);
      }
    }
  }

  static void forget(Line line) {
    SERIAL.lines.remove(line);
    OTHER.lines.remove(line);
  }
}
