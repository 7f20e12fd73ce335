package io.github.modsys.cli;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import jdk.jshell.tool.JavaShellToolBuilder;

/** The JDK's interactive JShell, running its snippets in this process, where the bus is. */
final class Prompt {
  /** The usual feedback, but for the welcome, which is ours. */
  private static final List<String> FEEDBACK =
      List.of(
          "/set mode modsys normal -quiet",
          "/set prompt modsys \"%nmodsys> \" \"   ...> \"",
          "/set truncation modsys 4000", // The default would cut a status short.
          "/set feedback modsys");

  private Prompt() {}

  static int run(Host host, ShellSetUp setUp) throws IOException {
    // The history is kept in the preferences, which announce the making of their folder.
    Logger preferences = Logger.getLogger("java.util.prefs");
    preferences.setLevel(Level.SEVERE);
    List<String> lines = new ArrayList<>(FEEDBACK);
    lines.addAll(setUp.snippets());
    Path startUp = Files.createTempFile("modsys", ".jsh");
    startUp.toFile().deleteOnExit();
    Files.write(startUp, lines);
    setUp.welcome().forEach(host.out()::println);
    try {
      return JavaShellToolBuilder.builder()
          .start(
              "--execution=local",
              "--class-path=" + System.getProperty("java.class.path"),
              "--startup=" + startUp);
    } catch (Exception e) {
      throw new IOException("JShell failed: " + e, e);
    } finally {
      Reference.reachabilityFence(preferences);
    }
  }
}
