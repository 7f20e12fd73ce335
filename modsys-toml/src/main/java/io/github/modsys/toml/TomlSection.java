package io.github.modsys.toml;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.modsys.spi.Durations;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One table of a file. Any mistake in a key throws an IllegalArgumentException that names the line.
 */
public final class TomlSection {
  private final TomlFile file;
  private final JsonNode table;
  private final List<String> path;

  TomlSection(TomlFile file, JsonNode table, List<String> path) {
    this.file = file;
    this.table = table;
    this.path = path;
  }

  /** Returns the key under which this table stands. */
  public String name() {
    return path.get(path.size() - 1);
  }

  /** Returns the keys in the file's order. */
  public List<String> keys() {
    return table.properties().stream().map(Map.Entry::getKey).toList();
  }

  /** Tells whether the key is given. */
  public boolean has(String key) {
    return table.has(key);
  }

  /** Refuses any key but these, and lists them. */
  public TomlSection allowOnly(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw wrong(
            key,
            "unknown key \"%s\" %s; the keys there are: %s"
                .formatted(key, where(), String.join(", ", known)));
      }
    }
    return this;
  }

  /** Returns the table under a key. */
  public Optional<TomlSection> section(String key) {
    List<String> inner = pathOf(key);
    return value(key, JsonNode::isObject, "a table, begun by the line " + header(inner))
        .map(found -> new TomlSection(file, found, inner));
  }

  /** Tells whether the key holds a list. */
  public boolean isList(String key) {
    return table.path(key).isArray();
  }

  /** Returns the table under a key, or each of a list of tables. */
  public List<TomlSection> sections(String key) {
    if (!isList(key)) {
      return section(key).stream().toList();
    }
    List<TomlSection> all = new ArrayList<>();
    for (JsonNode element : table.path(key)) {
      if (!element.isObject()) {
        throw wrong(key, "each element of " + key + " must be a table in braces");
      }
      all.add(new TomlSection(file, element, pathOf(key)));
    }
    return all;
  }

  /** Reads a text, and converts it. The reader may throw an IllegalArgumentException. */
  public <T> Optional<T> text(String key, Function<String, T> reader) {
    return value(key, JsonNode::isTextual, "text in quotes")
        .map(text -> at(key, () -> reader.apply(text.asText())));
  }

  /** As {@link #text}, for a key that must be given. */
  public <T> T required(String key, Function<String, T> reader) {
    return text(key, reader).orElseThrow(() -> wrong(key, "\"" + key + "\" is missing " + where()));
  }

  /** Reads a whole number, and converts it. */
  public <T> Optional<T> whole(String key, Function<Integer, T> reader) {
    Optional<JsonNode> number =
        value(key, JsonNode::isIntegralNumber, "a whole number with no quotes");
    if (number.isPresent() && !number.get().canConvertToInt()) {
      throw wrong(key, key + " is far out of range");
    }
    // In TOML, a PLC's 16#64 is the number 16 and a comment.
    if (number.isPresent() && number.get().intValue() == 16) {
      Optional<String> advice = adviceOn(key);
      if (advice.isPresent()) {
        throw wrong(key, advice.get());
      }
    }
    return number.map(found -> at(key, () -> reader.apply(found.intValue())));
  }

  /** Reads a text, a flag or an exact number, as a String, a Boolean or a BigDecimal. */
  public <T> Optional<T> scalar(String key, Function<Object, T> reader) {
    Predicate<JsonNode> fits =
        node ->
            node.isTextual() || node.isBoolean() || node.isIntegralNumber() || node.isBigDecimal();
    return value(key, fits, "a number, a text in quotes, true or false")
        .map(
            node ->
                node.isNumber()
                    ? node.decimalValue()
                    : node.isBoolean() ? (Object) node.asBoolean() : node.asText())
        .map(found -> at(key, () -> reader.apply(found)));
  }

  /** Reads true or false. */
  public Optional<Boolean> flag(String key) {
    return value(key, JsonNode::isBoolean, "true or false, with no quotes")
        .map(JsonNode::asBoolean);
  }

  /** Reads a time with its unit. */
  public Optional<Duration> duration(String key) {
    return value(key, JsonNode::isTextual, "a time with its unit, in quotes, such as \"200ms\"")
        .map(text -> at(key, () -> Durations.parse(key, text.asText())));
  }

  /** Reads a list of texts, and converts it. */
  public <T> Optional<T> texts(String key, Function<List<String>, T> reader) {
    Predicate<JsonNode> fits =
        node -> node.isArray() && node.valueStream().allMatch(JsonNode::isTextual);
    return value(key, fits, "a list of texts, such as [\"a\", \"b\"]")
        .map(
            list -> at(key, () -> reader.apply(list.valueStream().map(JsonNode::asText).toList())));
  }

  /** Reads a list of numbers, which may include nan and inf, and converts it. */
  public <T> Optional<T> numbers(String key, Function<List<Number>, T> reader) {
    Predicate<JsonNode> fits =
        node -> node.isArray() && node.valueStream().allMatch(JsonNode::isNumber);
    return value(key, fits, "a list of numbers, such as [0xFFFF] or [nan]")
        .map(list -> list.valueStream().map(JsonNode::numberValue).toList())
        .map(numbers -> at(key, () -> reader.apply(numbers)));
  }

  /** Returns the file of this name, relative to the folder of this table's file. */
  public Path beside(String name) {
    return file.path().resolveSibling(name);
  }

  /** Reads the file that a key names. */
  public <T> Optional<T> file(String key, Function<Path, T> reader) {
    return text(key, name -> reader.apply(beside(name)));
  }

  /** Reads a secret from {@code key}, or from the one line of the file in {@code key_file}. */
  public <T> Optional<T> secret(String key, Function<String, T> reader) {
    String fileKey = key + "_file";
    if (has(key) && has(fileKey)) {
      throw wrong(fileKey, "give either " + key + " or " + fileKey + ", not both");
    }
    return text(key, reader).or(() -> file(fileKey, named -> reader.apply(onlyLine(named))));
  }

  /** Runs a check. If that fails, the message gets the key's line, or else this table's. */
  public <T> T at(String key, Supplier<T> check) {
    try {
      return check.get();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(located(key, String.valueOf(e.getMessage())), e);
    }
  }

  /** Returns a refusal on the key's line, or on this table's if the key is missing. */
  public IllegalArgumentException wrong(String key, String message) {
    return new IllegalArgumentException(located(key, message));
  }

  /** Returns a refusal on this table's first line. */
  public IllegalArgumentException wrong(String message) {
    return wrong("", message);
  }

  private static String onlyLine(Path file) {
    List<String> lines = TextFile.text(file).lines().filter(each -> !each.isEmpty()).toList();
    if (lines.size() != 1) {
      throw new IllegalArgumentException(file + " must hold exactly one line, the secret");
    }
    return lines.get(0);
  }

  /** Returns the line that begins a table, such as {@code [devices."Line 1"]}. */
  public static String header(List<String> keys) {
    return keys.stream()
        .map(
            key ->
                key.matches("[\\w-]+")
                    ? key
                    : "\"" + key.replace("\\", "\\\\").replace("\"", "\\\"") + "\"")
        .collect(Collectors.joining(".", "[", "]"));
  }

  private Optional<JsonNode> value(String key, Predicate<JsonNode> fits, String kind) {
    JsonNode value = table.get(key);
    if (value != null && !fits.test(value)) {
      // TOML takes the address 7E4 for 70000.0, so the advice for it is given here.
      throw wrong(
          key, key + " must be " + kind + adviceOn(key).map(text -> ": " + text).orElse(""));
    }
    return Optional.ofNullable(value);
  }

  private Optional<String> adviceOn(String key) {
    return AddressAdvice.forKey(key, file.textOfLine(file.lineOf(pathOf(key))));
  }

  private String located(String key, String message) {
    return file.locate(has(key) ? pathOf(key) : path) + TextFile.printable(message);
  }

  private String where() {
    return path.isEmpty() ? "at the top of the file" : "in " + header(path);
  }

  private List<String> pathOf(String key) {
    return Stream.concat(path.stream(), Stream.of(key)).toList();
  }
}
