package io.github.modsys.cli.shell;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Hands objects to the code that runs in {@code modsys shell}, which must see a public class. */
public final class ShellVariables {
  private static final Map<String, Object> VALUES = new ConcurrentHashMap<>();

  private ShellVariables() {}

  /** Returns the object that the shell offers under this name. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Only declare() writes a call.
  public static <T> T get(String name) {
    return (T) Objects.requireNonNull(VALUES.get(name), name);
  }

  /** Keeps an object, and returns the line of Java that declares a variable for it. */
  static String declare(String type, String name, Object value) {
    VALUES.put(name, value);
    return "%s %s = %s.get(\"%s\");".formatted(type, name, ShellVariables.class.getName(), name);
  }
}
