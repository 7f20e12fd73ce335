package io.github.modsys.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the docs true: each Java example stands in code that a test runs, and links lead somewhere.
 */
class DocsTest {
  private static final Path ROOT = Path.of(System.getProperty("modsys.root"));
  private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  private static List<String> tested;

  @BeforeAll
  static void readTheTests() throws IOException {
    tested =
        files(".java")
            .filter(file -> file.startsWith("examples") || file.toString().matches(".*src.test.*"))
            .map(file -> essence(read(file)))
            .toList();
  }

  static Stream<Path> pages() throws IOException {
    return files(".md");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyJavaExampleStandsInATest(Path page) {
    Stream<String> untested =
        JAVA.matcher(read(page))
            .results()
            .map(block -> block.group(1))
            .filter(example -> tested.stream().noneMatch(code -> code.contains(essence(example))));
    assertThat(untested).as("examples in %s that no test has", page).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndAHeading(Path page) {
    Stream<String> broken =
        LINK.matcher(read(page))
            .results()
            .filter(
                link ->
                    !exists(
                        link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)),
                        link.group(2)))
            .map(link -> link.group());
    assertThat(broken).as("broken links in %s", page).isEmpty();
  }

  private static boolean exists(Path target, String heading) {
    if (!Files.exists(ROOT.resolve(target)) || heading == null) {
      return Files.exists(ROOT.resolve(target));
    }
    return read(target)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9 -]", "").strip())
        .anyMatch(words -> words.replace(' ', '-').equals(heading));
  }

  /** Drops what the formatter may change, and lets a test's own port stand for the docs' one. */
  private static String essence(String code) {
    return code.replaceAll("(?m)^import .*$|(^|\\s)//.*$", "")
        .replaceAll("(?s)/\\*\\*.*?\\*/", "")
        .replace("\"/dev/ttyUSB0\"", "port")
        .replaceAll("\\s+", "");
  }

  private static Stream<Path> files(String ending) throws IOException {
    try (Stream<Path> all = Files.walk(ROOT)) {
      return all
          .map(ROOT::relativize)
          .filter(file -> file.toString().endsWith(ending))
          .filter(file -> !file.toString().matches("(.*[/\\\\])?target[/\\\\].*"))
          .sorted()
          .toList()
          .stream();
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(ROOT.resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
