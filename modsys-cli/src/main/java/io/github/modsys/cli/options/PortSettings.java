package io.github.modsys.cli.options;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The settings with which a port was found to work, for other commands and for a plant file. */
public final class PortSettings {
  private static final List<String> OPTIONS =
      List.of("timeout", "retries", "gap", "connect-delay", "rts", "rts-before", "rts-after");

  private final Map<String, String> values = new LinkedHashMap<>();

  /** Begins with those of {@link LineOptions} that the user gave to a command. */
  public PortSettings(CommandSpec command) {
    ParseResult typed = command.commandLine().getParseResult();
    for (String option : OPTIONS) {
      String value = typed.matchedOptionValue("--" + option, "");
      if (!value.isEmpty()) {
        values.put(option, value.replaceAll("\\s", "").toLowerCase(Locale.ROOT));
      }
    }
  }

  public void put(String option, Duration value) {
    values.put(option, value.toMillis() + "ms");
  }

  public void remove(String option) {
    values.remove(option);
  }

  /** Returns the values by the options' names, without their dashes. */
  public Map<String, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  /** Returns the options as they are typed, each after a space. */
  public String asOptions() {
    StringBuilder text = new StringBuilder();
    values.forEach((option, value) -> text.append(" --").append(option).append(' ').append(value));
    return text.toString();
  }

  /** Returns the lines of a plant file's table for the port. */
  public List<String> asToml() {
    return values.entrySet().stream().map(each -> toml(each.getKey(), each.getValue())).toList();
  }

  private static String toml(String option, String value) {
    return switch (option) {
      case "retries" -> "retries = " + WholeNumbers.parse("--retries", value, 0, 100);
      case "rts" -> "direction_control = \"rts-" + value + "\"";
      default -> option.replace("rts", "direction").replace('-', '_') + " = \"" + value + "\"";
    };
  }
}
