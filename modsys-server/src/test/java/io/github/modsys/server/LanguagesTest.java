package io.github.modsys.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Warning;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.server.history.ReportTexts;
import io.github.modsys.server.text.Language;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each language's file has every text of the panel, the drivers and the reports, and no other. */
class LanguagesTest {
  private static final Path PANEL = Path.of("src/main/resources/io/github/modsys/server/panel");
  private static final Pattern TEMPLATE = Pattern.compile("(?<![\\w`])t`([^`]*)`");
  private static final Pattern VALUE = Pattern.compile("\\$\\{[^}]*}");
  private static final Pattern IN_MARKUP =
      Pattern.compile("(?<=>)[^<>]*\\w[^<>]*(?=</)|(?<=aria-label=\"|placeholder=\")[^\"]+");
  private static final Pattern PLACE = Pattern.compile("\\{\\d}");

  static Stream<String> translated() {
    return Language.codes().filter(code -> !code.equals("en"));
  }

  @ParameterizedTest
  @MethodSource("translated")
  void noTextIsMissingOrLeftOver(String code) throws Exception {
    Set<String> needed = new TreeSet<>(ofThePage());
    needed.addAll(ofTheDrivers());
    needed.addAll(ReportTexts.all());
    needed.removeAll(List.of("ModSys", "CSV"));

    Set<String> present = Language.named(code).texts().keySet();
    assertThat(needed.stream().filter(text -> !present.contains(text))).as("missing").isEmpty();
    assertThat(present.stream().filter(text -> !needed.contains(text))).as("not used").isEmpty();
  }

  @ParameterizedTest
  @MethodSource("translated")
  void eachTranslationHasThePlacesOfItsEnglishText(String code) {
    Language.named(code)
        .texts()
        .forEach(
            (english, translation) ->
                assertThat(found(PLACE, translation))
                    .as(translation)
                    .containsExactlyInAnyOrderElementsOf(found(PLACE, english)));
  }

  @Test
  void anUnknownLanguageIsRefusedWithThoseThatThereAre() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Language.named("../de"))
        .withMessage("language must be one of [en, es, it], not \"../de\"");
  }

  private static List<String> ofThePage() throws IOException {
    String page = Files.readString(PANEL.resolve("index.html")).replaceAll("<noscript>.*", "");
    List<String> texts = new ArrayList<>(found(IN_MARKUP, page));
    try (DirectoryStream<Path> scripts = Files.newDirectoryStream(PANEL, "*.js")) {
      for (Path script : scripts) {
        TEMPLATE
            .matcher(Files.readString(script))
            .results()
            .forEach(template -> texts.add(numbered(template.group(1))));
      }
    }
    return texts;
  }

  private static String numbered(String template) {
    AtomicInteger next = new AtomicInteger();
    return VALUE.matcher(template).replaceAll(value -> "{" + next.getAndIncrement() + "}");
  }

  private static List<String> ofTheDrivers() {
    List<String> texts = new ArrayList<>();
    P211Emulator emulator = new P211Emulator(240);
    try (Bench bench = new Bench();
        VirtualLine line = bench.line(emulator);
        Bus bus = Bus.builder(line).openLazily()) {
      for (String model : List.of("p211@1", "c113@2", "ce2ar00,setting4=0103", "24ed@3")) {
        Device device = Device.on(bus, model);
        Stream.concat(device.points().stream().map(Point::name), device.actions().stream())
            .forEach(
                name -> {
                  texts.add(label(name));
                  device.effectOf(name).ifPresent(texts::add);
                });
      }
      Device counter = Device.on(bus, "p211@240");
      line.open();
      line.setFormat(emulator.format());
      line.write(HexFormat.of().parseHex("F01607E8FFFE0001C90A")); // A press of key R.
      bench.advance(Duration.ofSeconds(1));
      line.close();
      counter.read().warnings().stream().map(Warning::message).forEach(texts::add);
    }
    return texts;
  }

  /** Spells a name as the page does: "inputA" is "Input A", and "resetTimers" is "Reset timers". */
  private static String label(String name) {
    String words =
        Pattern.compile("[A-Z][a-z]")
            .matcher(name.replaceAll("[A-Z]|[0-9]+", " $0"))
            .replaceAll(start -> start.group().toLowerCase(Locale.ROOT));
    return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
  }

  private static List<String> found(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }
}
