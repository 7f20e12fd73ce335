package io.github.modsys.cli.draft;

import io.github.modsys.cli.options.PortSettings;
import io.github.modsys.server.commandline.PlantAppender;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the tables of a plant file for the devices that were found on a port. */
public final class PlantDraft {
  private PlantDraft() {}

  public static void print(
      PrintStream out, String port, PortSettings settings, List<String> specs) {
    out.println("# Rename each device after its machine. Where a display has a decimal point,");
    out.println("# add decimals=N to its device: the device does not send it.");
    for (String spec : specs) {
      out.println();
      deviceTable(usualName(spec), port, spec).lines().forEach(out::println);
    }
    if (!settings.asMap().isEmpty()) {
      out.println();
      portTable(port, settings.asToml()).lines().forEach(out::println);
    }
  }

  /** Returns a name such as {@code p211-240}, for a device that nobody has named. */
  static String usualName(String spec) {
    return spec.split(",", 2)[0].replace('@', '-');
  }

  static String deviceTable(String name, String port, String spec) {
    return "%s\nport = %s\ndevice = %s\n"
        .formatted(PlantAppender.header(name), quoted(port), quoted(spec));
  }

  static String portTable(String port, List<String> lines) {
    return "[ports." + quoted(port) + "]\n" + String.join("\n", lines) + "\n";
  }

  /** Returns a TOML string in ASCII, which no shell's redirection can damage. */
  static String quoted(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                c < ' ' || c > '~'
                    ? "\\U%08X".formatted(c)
                    : (c == '"' || c == '\\' ? "\\" : "") + (char) c)
        .collect(Collectors.joining("", "\"", "\""));
  }
}
