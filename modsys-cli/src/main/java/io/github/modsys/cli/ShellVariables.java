package io.github.modsys.cli;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Hands objects to the code that runs in {@code modsys shell}, which must see a public class. */
public final class ShellVariables {
  private static final Map<String, Object> VALUES = new ConcurrentHashMap<>();

  private ShellVariables() {}

  /** Returns the object that the shell offers under this name. */
  public static <T> T get(String name, Class<T> type) {
    return type.cast(Objects.requireNonNull(VALUES.get(name), name));
  }

  /** Keeps an object, and returns the line of Java that declares a variable for it. */
  static String declare(String name, Object value) {
    VALUES.put(name, value);
    String type = value.getClass().getCanonicalName();
    return "%s %s = %s.get(\"%s\", %s.class);"
        .formatted(type, name, ShellVariables.class.getName(), name, type);
  }
}
