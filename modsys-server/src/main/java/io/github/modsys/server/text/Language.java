package io.github.modsys.server.text;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toUnmodifiableMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A language of the panel and the reports. The code is written in English. Any other language is
 * one JSON file in the folder {@code languages}, which translates each whole English text.
 */
public record Language(Locale locale, Map<String, String> texts) {
  public static final Language ENGLISH = new Language(Locale.ENGLISH, Map.of());

  private static final String FILE = "/io/github/modsys/server/languages/%s.json";

  /** Returns the language of a tag such as {@code es} or {@code es-MX}, if there is one. */
  public static Optional<Language> find(String tag) {
    Locale locale = Locale.forLanguageTag(tag.strip().replace('_', '-'));
    if (locale.getLanguage().equals("en")) {
      return Optional.of(new Language(locale, Map.of()));
    }
    try (InputStream in =
        Language.class.getResourceAsStream(FILE.formatted(locale.getLanguage()))) {
      if (in == null) {
        return Optional.empty();
      }
      Map<String, String> texts =
          ((Map<?, ?>) Json.read(in.readAllBytes()))
              .entrySet().stream()
                  .collect(
                      toUnmodifiableMap(
                          text -> (String) text.getKey(), text -> (String) text.getValue()));
      return Optional.of(new Language(locale, texts));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@link #find}, but throws an {@link IllegalArgumentException} that lists the languages. */
  public static Language named(String tag) {
    return find(tag)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "language must be one of %s, not \"%s\""
                        .formatted(codes().collect(joining(", ", "[", "]")), tag)));
  }

  /** Returns the code of each language that there is. */
  public static Stream<String> codes() {
    return Stream.of(Locale.getISOLanguages()).filter(code -> find(code).isPresent());
  }

  public boolean isEnglish() {
    return locale.getLanguage().equals("en");
  }

  /** English is written with a point everywhere, because programs read it too. */
  public boolean hasDecimalComma() {
    return !isEnglish() && DecimalFormatSymbols.getInstance(locale).getDecimalSeparator() == ',';
  }

  /** Returns a text in this language, or else as it is. */
  public String translate(String english) {
    return texts.getOrDefault(english, english);
  }
}
