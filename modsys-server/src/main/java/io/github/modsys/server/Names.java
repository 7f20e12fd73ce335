package io.github.modsys.server;

import java.text.Normalizer;

/** The names that users give, and how they stay mere text in a topic or a log. */
final class Names {
  private static final int LONGEST = 64;

  private Names() {}

  /** Returns the name as it is served, or refuses it. */
  static String check(String given) {
    String name = composed(given);
    if (name.isBlank() || name.codePointCount(0, name.length()) > LONGEST) {
      throw new PlantException("a name must have 1 to " + LONGEST + " characters");
    }
    if (!name.equals(name.strip()) || !name.equals(printable(name))) {
      throw new PlantException(
          "the name \"%s\" has a control character, or a space at one end"
              .formatted(printable(name)));
    }
    if (name.equals(".") || name.equals("..")) {
      throw new PlantException("\"" + name + "\" cannot be a name, because no URL can hold it");
    }
    return name;
  }

  /** An accent can be typed as part of its letter or after it. Both spell the same name. */
  static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Returns the name as exactly one level of a topic, and no wildcard. */
  static String topicLevel(String name) {
    return name.replace("%", "%25").replace("/", "%2F").replace("+", "%2B").replace("#", "%23");
  }

  /** Replaces what could break a line of a log, or make a broker drop the connection. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\p{IsNoncharacter_Code_Point}]", "?");
  }
}
