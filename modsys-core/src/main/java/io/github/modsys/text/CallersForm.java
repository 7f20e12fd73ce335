package io.github.modsys.text;

import java.util.function.Supplier;

/**
 * Tells error messages how to spell an option. A user who named the device by text needs {@code
 * checkmodel=false}, and one who built it in Java needs {@code checkModel(false)}. The choice holds
 * for the current thread's call.
 */
public final class CallersForm {
  private static final ThreadLocal<Boolean> TEXT = ThreadLocal.withInitial(() -> false);

  private CallersForm() {}

  /** Runs a call. {@code text} tells whether its device was named by text. */
  public static <T> T during(boolean text, Supplier<T> call) {
    boolean outer = TEXT.get();
    TEXT.set(text);
    try {
      return call.get();
    } finally {
      TEXT.set(outer);
    }
  }

  /** Tells whether messages should name options as they are typed. */
  public static boolean isText() {
    return TEXT.get();
  }
}
