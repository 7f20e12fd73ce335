package io.github.modsys.toml;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import com.fasterxml.jackson.dataformat.toml.TomlReadFeature;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/**
 * A TOML file that a user typed. The parser keeps no positions, so the line of a mistake is found
 * by binary search: ever shorter beginnings of the file are parsed, to find the first statement
 * that brings the mistake.
 */
public final class TomlFile {
  /**
   * Limits memory: a table or list takes a hundred times the bytes of the character that opens it.
   */
  private static final int MOST_TABLES_AND_LISTS = 100_000;

  private static final TomlMapper TOML =
      TomlMapper.builder()
          .enable(TomlReadFeature.PARSE_JAVA_TIME)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private final Path path;
  private final String text;

  /** Where each statement ends. A blank line or a comment also counts as a statement. */
  private final int[] ends;

  private TomlFile(Path path, String text) {
    this.path = path;
    this.text = text;
    this.ends = findEnds();
  }

  /** Returns the top of the file, or throws an IllegalArgumentException that names the line. */
  public static TomlSection read(Path path) {
    return parse(path, TextFile.text(path));
  }

  /** As {@link #read}, for a text that is about to be saved in this file. */
  public static TomlSection parse(Path path, String text) {
    TomlFile file = new TomlFile(path, text);
    try {
      return new TomlSection(file, TOML.readTree(file.text), List.of());
    } catch (JacksonException | DateTimeException e) {
      throw file.malformed(e);
    }
  }

  Path path() {
    return path;
  }

  /** Begins a message with the file, and the line on which a key first appears. */
  String locate(List<String> keys) {
    return path + ", line " + lineOf(keys) + ": ";
  }

  /** Returns the number of the line on which a key first appears. */
  int lineOf(List<String> keys) {
    return lineAt(firstStatement(top -> top.map(found -> has(found, keys)).orElse(true)));
  }

  String textOfLine(int line) {
    return text.lines().skip(line - 1L).findFirst().orElse("");
  }

  /** A list of tables has a key if any of them has. */
  private static boolean has(JsonNode node, List<String> keys) {
    if (keys.isEmpty() || node.isMissingNode()) {
      return !node.isMissingNode();
    }
    return node.isArray()
        ? StreamSupport.stream(node.spliterator(), false).anyMatch(each -> has(each, keys))
        : has(node.path(keys.get(0)), keys.subList(1, keys.size()));
  }

  /** The parser's own error is not kept as the cause, since it may quote a secret. */
  private IllegalArgumentException malformed(Exception failure) {
    int line = lineAt(firstStatement(Optional::isEmpty));
    String message =
        failure instanceof JacksonException syntax
            ? syntax.getOriginalMessage()
            : "no such date or time";
    String source = textOfLine(line);
    return new IllegalArgumentException(
        "%s, line %s: %s".formatted(path, line, explain(source, TextFile.printable(message))));
  }

  /**
   * Finds the shortest beginning of the file that passes the test, and returns where its last
   * statement starts.
   */
  private int firstStatement(Predicate<Optional<JsonNode>> test) {
    int low = 0;
    int high = ends.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(parsedUpTo(ends[middle]))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low == 0 ? 0 : ends[low - 1];
  }

  private Optional<JsonNode> parsedUpTo(int end) {
    try {
      return Optional.of(TOML.readTree(text.substring(0, end)));
    } catch (JacksonException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private int lineAt(int offset) {
    return 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
  }

  private int[] findEnds() {
    IntStream.Builder found = IntStream.builder();
    int depth = 0;
    int opened = 0;
    for (int at = 0; at < text.length(); at = after(at)) {
      char c = text.charAt(at);
      depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      if ("[{.".indexOf(c) >= 0 && ++opened > MOST_TABLES_AND_LISTS) {
        throw new IllegalArgumentException(path + " has over 100,000 tables and lists");
      }
      if (c == '\n' && depth <= 0) {
        found.add(at + 1);
      }
    }
    return found.add(text.length()).build().toArray();
  }

  /** Steps over one character, or over the comment or the quoted text that it begins. */
  private int after(int start) {
    char first = text.charAt(start);
    if (first == '#') {
      int end = text.indexOf('\n', start);
      return end < 0 ? text.length() : end;
    }
    if (first != '"' && first != '\'') {
      return start + 1;
    }
    String triple = String.valueOf(first).repeat(3);
    String quote = text.startsWith(triple, start) ? triple : String.valueOf(first);
    int at = start + quote.length();
    // Up to two quotes of the text itself may stand just before the three that close it.
    while (at < text.length()
        && (!text.startsWith(quote, at)
            || (quote.equals(triple) && text.startsWith(quote, at + 1)))) {
      at += first == '"' && text.charAt(at) == '\\' ? 2 : 1;
    }
    return at + quote.length();
  }

  /** Explains the common typing mistakes in plain words. */
  private static String explain(String source, String message) {
    if (message.matches("(?i).*(duplicate key|redefined|already defined).*")) {
      return "this key or table was previously defined";
    }
    if (source.matches("(?s)\\s*(```|~~~).*")) {
      return "this line is a Markdown fence, copied with the text; delete the fences";
    }
    if (source.matches("(?s).*[\u201C\u201D\u2018\u2019].*")) {
      return "text needs straight quotes (\"), not curly ones";
    }
    if (source.matches("(?s)[^\"'#]*[\\p{Zs}\\p{Cf}&&[^ ]].*")) {
      return "the line has a non-breaking space or an invisible character; type it again";
    }
    if (source.matches("(?s)\\s*(token|password)\\s*=.*")) {
      return "a secret needs quotes around it: single ones if it has a backslash";
    }
    if (source.matches("(?s)\\s*\\[[^\"'#]*[^\\p{ASCII}].*|\\s*\\[[^\"'#]*\\w +\\w.*")) {
      return "a name with accents or spaces needs quotes, as in [devices.\"L\u00EDnea 1\"]";
    }
    if (source.matches("(?s)[^\"'#\\[]*=\\s*[-+]?[0-9]+,[0-9].*")) {
      return "a number has a decimal point, not a comma";
    }
    Optional<String> advice = AddressAdvice.forLine(source);
    if (advice.isPresent()) {
      return advice.get();
    }
    if (source.matches("(?s)[^\"'#\\[]*=\\s*0[0-9]+\\s*(#.*)?")) {
      return "a number cannot begin with 0: leave out the zeros in front";
    }
    String invalid = "this is not valid TOML: " + message;
    if (source.contains("\\")) {
      return invalid + " (text with a backslash needs single quotes)";
    }
    return source.matches("(?s)[^\"'=]*=[^\"']*")
        ? invalid + " (text and times need quotes)"
        : invalid;
  }
}
