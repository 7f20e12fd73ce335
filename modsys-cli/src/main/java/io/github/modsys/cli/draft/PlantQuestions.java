package io.github.modsys.cli.draft;

import io.github.modsys.Point;
import io.github.modsys.check.Check;
import io.github.modsys.server.commandline.PlantAppender;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Asks for what a plant file needs and a device cannot report: names, production and shifts. Each
 * answer is checked by the plant file's own rules. What is not answered is written as a comment.
 */
final class PlantQuestions {
  private static final Path SERVICE_FOLDER = Path.of("/etc/modsys");
  private static final String SERVICE_HISTORY = "/var/lib/modsys/history.db";
  private static final String USUAL_SHIFTS = "06:00 14:00 22:00";

  /**
   * The question for one key of {@code production}.
   *
   * @param sample a valid value, to test whether the key applies to a device
   * @param value turns an answer into TOML
   */
  private record Question(String key, String sample, String text, UnaryOperator<String> value) {}

  private static final Question TOP_SPEED =
      forNumber(
          "top_speed",
          "To count its production, type the most that its count can move in one second, in the display's units, such as 1.2. With Enter alone, it is not counted.");
  private static final Question CYCLE =
      new Question(
          "cycle",
          "100",
          "If the count starts again with each piece, type the preset at which it does, such as preset1, or the fixed length. With Enter alone, no pieces are counted.",
          text -> Character.isLetter(text.charAt(0)) ? PlantDraft.quoted(text) : number(text));
  private static final List<Question> FOR_PIECES =
      List.of(
          forNumber("tare", "Which value does a reset load (a P211's tArA)? Enter means 0."),
          forNumber(
              "scale",
              "By which factor are the pulses multiplied (a P211's eScL)? Enter means none."),
          forNumber(
              "divider",
              "By which number are the pulses divided (a P211's di)? Enter means none."));
  private static final Question DIRECTION =
      new Question(
          "direction",
          "\"down\"",
          "Does it count up or down? Enter means up.",
          text -> PlantDraft.quoted(text.toLowerCase(Locale.ROOT)));
  private static final Question IDLE =
      new Question(
          "idle_when_silent",
          "true",
          "Is its machine always off when this counter has no power? Type yes or no. Enter means no.",
          PlantQuestions::yesOrNo);

  private final PlantAppender plant;
  private final Optional<Check.Owner> owner;

  PlantQuestions(PlantAppender plant, Optional<Check.Owner> owner) {
    this.plant = plant;
    this.owner = owner;
  }

  /** Adds a device's table, with the check's advice as comments, and returns its name. */
  String addDevice(String usualName, String port, String spec, List<String> advice)
      throws InterruptedException {
    String question =
        "%s: What is the name of its machine? Enter means %s."
            .formatted(spec.split(",", 2)[0], usualName);
    String name =
        ask(question, typed -> PlantDraft.deviceTable(plant.newName(typed), port, spec))
            .orElse(usualName);
    String table =
        PlantDraft.deviceTable(name, port, spec) + PlantAppender.comment(String.join("\n", advice));
    List<String> keys = new ArrayList<>();
    if (askKey(name, table, keys, TOP_SPEED)) {
      boolean makesPieces = askKey(name, table, keys, CYCLE);
      askKey(name, table, keys, DIRECTION);
      for (Question detail : makesPieces ? FOR_PIECES : List.<Question>of()) {
        askKey(name, table, keys, detail);
      }
      askKey(name, table, keys, IDLE);
      plant.add(table + production(keys));
    } else {
      plant.add(table + productionAsComment(table));
    }
    return name;
  }

  /** Adds {@code [history]} if the file has none. */
  void addHistory(Path file, ZoneId usualZone) throws InterruptedException {
    if (plant.hasHistory() || (owner.isEmpty() && plant.contains("# [history]"))) {
      return;
    }
    // The packaged service may not write beside its plant file.
    String database =
        file.toAbsolutePath().normalize().startsWith(SERVICE_FOLDER)
            ? SERVICE_HISTORY
            : "history.db";
    String head = "[history]\ndatabase_file = " + PlantDraft.quoted(database) + "\n";
    String question = "What is the plant's time zone, such as Europe/Madrid? Enter means %s.";
    String zone =
        ask(question.formatted(usualZone), typed -> head + zone(typed)).orElse(usualZone.getId());
    String table = head + zone(zone);
    question =
        "When do the shifts start? Type times such as %s. Enter means one shift, from midnight.";
    Optional<String> starts = ask(question.formatted(USUAL_SHIFTS), typed -> table + shifts(typed));
    plant.add(
        owner.isEmpty()
            ? PlantAppender.comment(table + shifts(USUAL_SHIFTS))
            : table + starts.map(PlantQuestions::shifts).orElse(""));
  }

  /** Returns why a table was refused, without the line number: the table is not saved yet. */
  static String reason(IllegalArgumentException refusal) {
    Throwable first = refusal;
    while (first.getCause() instanceof IllegalArgumentException cause) {
      first = cause;
    }
    return Objects.requireNonNullElse(first.getMessage(), "");
  }

  /** Asks for a key if it applies to the device, and tells whether it was added to the keys. */
  private boolean askKey(String name, String table, List<String> keys, Question question)
      throws InterruptedException {
    UnaryOperator<String> withValue =
        value -> {
          List<String> more = new ArrayList<>(keys);
          more.add(question.key() + " = " + value);
          return table + production(more);
        };
    if (owner.isEmpty() || !accepts(withValue.apply(question.sample()))) {
      return false;
    }
    Optional<String> answer =
        ask(name + ": " + question.text(), typed -> withValue.apply(question.value().apply(typed)));
    answer.ifPresent(typed -> keys.add(question.key() + " = " + question.value().apply(typed)));
    return answer.isPresent();
  }

  /** Asks until the answer makes a table that the plant file accepts, or the owner gives none. */
  private Optional<String> ask(String question, UnaryOperator<String> tableOf)
      throws InterruptedException {
    String complaint = "";
    while (owner.isPresent()) {
      Optional<String> typed = owner.get().answer(complaint + question);
      Optional<String> answer = typed.map(String::strip).filter(text -> !text.isEmpty());
      try {
        answer.map(tableOf).ifPresent(plant::check);
        return answer;
      } catch (IllegalArgumentException wrong) {
        complaint = "That cannot be used: " + reason(wrong) + ".\n";
      }
    }
    return Optional.empty();
  }

  private String productionAsComment(String table) {
    for (List<String> keys :
        List.of(List.of("top_speed = 1.2", "cycle = \"preset1\""), List.of("top_speed = 1.2"))) {
      if (accepts(table + production(keys))) {
        return PlantAppender.comment(
            "To count its production in [history], give the most that its count can move in a second:\n"
                + production(keys));
      }
    }
    return "";
  }

  private boolean accepts(String table) {
    try {
      plant.check(table);
      return true;
    } catch (IllegalArgumentException doesNotApply) {
      return false;
    }
  }

  private static Question forNumber(String key, String text) {
    return new Question(key, "1", text, PlantQuestions::number);
  }

  private static String production(List<String> keys) {
    return "production = { " + String.join(", ", keys) + " }\n";
  }

  private static String zone(String name) {
    return "zone = " + PlantDraft.quoted(name) + "\n";
  }

  private static String shifts(String starts) {
    List<String> keys = new ArrayList<>();
    for (String start : starts.split("[\\s,;]+", -1)) {
      keys.add("shift" + (keys.size() + 1) + " = " + PlantDraft.quoted(start));
    }
    return "shifts = { " + String.join(", ", keys) + " }\n";
  }

  /** Reads a number by the rules for a preset: either decimal mark, and nothing ambiguous. */
  private static String number(String typed) {
    Point any =
        Point.number("number", Point.Role.OTHER, -Long.MAX_VALUE, Long.MAX_VALUE)
            .withDecimals(9)
            .withAccess(Point.Access.WRITE);
    return ((BigDecimal) any.check(typed)).stripTrailingZeros().toPlainString();
  }

  private static String yesOrNo(String typed) {
    return switch (typed.toLowerCase(Locale.ROOT)) {
      case "y", "yes" -> "true";
      case "n", "no" -> "false";
      default -> throw new IllegalArgumentException("the answer must be yes or no");
    };
  }
}
