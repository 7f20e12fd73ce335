package io.github.modsys.cli.system;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Catches the signals that ask a program to end. A shutdown hook cannot do this: jSerialComm's own
 * hook closes the port at the same time, and the last reading would be shown as a failure.
 */
final class StopSignals {
  private static final System.Logger LOG = System.getLogger(StopSignals.class.getName());

  private StopSignals() {}

  /** Runs the action at the first signal. A second one ends the process at once. */
  static void handle(Runnable action) {
    AtomicBoolean asked = new AtomicBoolean();
    InvocationHandler onSignal =
        (proxy, method, arguments) -> {
          if (asked.getAndSet(true)) {
            System.exit(Exit.INTERRUPTED);
          }
          action.run();
          return null;
        };
    for (String name : List.of("INT", "TERM", "HUP")) {
      // The JDK has no other API for signals. Reflection avoids the warning that javac gives for
      // it.
      try {
        Class<?> signal = Class.forName("sun.misc.Signal");
        Class<?> handler = Class.forName("sun.misc.SignalHandler");
        signal
            .getMethod("handle", signal, handler)
            .invoke(
                null,
                signal.getConstructor(String.class).newInstance(name),
                Proxy.newProxyInstance(
                    StopSignals.class.getClassLoader(), new Class<?>[] {handler}, onSignal));
      } catch (ReflectiveOperationException e) {
        LOG.log(System.Logger.Level.DEBUG, "SIG{0} is left to the JVM: {1}", name, e);
      }
    }
  }
}
