package io.github.modsys.server.text;

import io.github.modsys.toml.TextFile;
import java.text.Normalizer;

/** Checks the names that users give, and escapes them for a topic or a log. */
public final class Names {
  private static final int MAX_LENGTH = 64;

  private Names() {}

  /** Returns the normalised name, or throws an IllegalArgumentException. */
  public static String check(String given) {
    String name = composed(given);
    if (name.isBlank() || name.codePointCount(0, name.length()) > MAX_LENGTH) {
      throw new IllegalArgumentException("a name must have 1 to " + MAX_LENGTH + " characters");
    }
    if (!name.equals(name.strip()) || !name.equals(printable(name))) {
      throw new IllegalArgumentException(
          "the name \"%s\" has a control character, or a space at one end"
              .formatted(printable(name)));
    }
    if (name.equals(".") || name.equals("..")) {
      throw new IllegalArgumentException(
          "\"" + name + "\" cannot be a name, because no URL can hold it");
    }
    return name;
  }

  /** An accent can be typed as part of its letter or after it. Both spell the same name. */
  public static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Escapes a name so that it is exactly one level of a topic, with no wildcard. */
  public static String topicLevel(String name) {
    return name.replace("%", "%25").replace("/", "%2F").replace("+", "%2B").replace("#", "%23");
  }

  /** Replaces what could break a line of a log, or make a broker drop the connection. */
  public static String printable(String text) {
    return TextFile.printable(text);
  }
}
