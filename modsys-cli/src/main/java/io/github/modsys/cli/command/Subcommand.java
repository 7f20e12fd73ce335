package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.cli.system.Host;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One command. Wrong usage is an {@link IllegalArgumentException}, thrown before any port is
 * opened; a failure of the device or the line is a {@link io.github.modsys.ModSysException}.
 */
public interface Subcommand {
  /** Returns the exit status. */
  int run(Host host) throws IOException, InterruptedException;

  /** Returns lines for the end of the help that depend on which models are installed. */
  default List<String> moreHelp() {
    return List.of();
  }

  /** A command whose help lists the drivers. */
  interface OnDevices extends Subcommand {
    @Override
    default List<String> moreHelp() {
      List<String> lines = new ArrayList<>();
      lines.add("A DEVICE is MODEL[@ADDRESS][,option=value...], in any letter case:");
      for (String usage : Device.models().values()) {
        String[] formAndWords = usage.split(": ", 2);
        lines.add("  " + formAndWords[0]);
        if (formAndWords.length > 1) {
          lines.add("      " + formAndWords[1]);
        }
      }
      return lines;
    }
  }
}
