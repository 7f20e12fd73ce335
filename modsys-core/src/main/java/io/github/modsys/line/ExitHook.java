package io.github.modsys.line;

import io.github.modsys.link.ForwardingLink;
import io.github.modsys.link.SerialLink;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs pending clean-up, such as releasing key R, when the JVM exits with a bus open. */
public final class ExitHook {
  private static final ExitHook SERIAL = new ExitHook();
  private static final ExitHook OTHER = new ExitHook();

  private final Set<SharedLine> lines = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean installed = new AtomicBoolean();

  private ExitHook() {}

  /** Tells whether the JVM has begun to exit, and so may halt at any moment. */
  public static boolean exitHasBegun() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException exiting) {
      return true;
    }
  }

  static void watch(SharedLine line) {
    if (line.link().scheduler().isPresent()) {
      return; // Virtual devices end with the JVM.
    }
    boolean serial = ForwardingLink.innermost(line.link()) instanceof SerialLink;
    ExitHook hook = serial ? SERIAL : OTHER;
    hook.lines.add(line);
    if (hook.installed.compareAndSet(false, true)) {
      Thread thread = new Thread(() -> hook.lines.forEach(SharedLine::atExit), "modsys-exit");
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

  static void forget(SharedLine line) {
    SERIAL.lines.remove(line);
    OTHER.lines.remove(line);
  }
}
