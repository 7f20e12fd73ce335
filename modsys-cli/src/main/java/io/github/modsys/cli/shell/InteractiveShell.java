package io.github.modsys.cli.shell;

import io.github.modsys.cli.system.Host;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import jdk.jshell.tool.JavaShellToolBuilder;

/** The JDK's interactive JShell, running its snippets in this process, where the bus is. */
public final class InteractiveShell {
  private InteractiveShell() {}

  public static int run(Host host, ShellSetUp setUp) throws IOException {
    // JShell keeps its history in Java's preferences, which log a line when they create a folder.
    Logger preferences = Logger.getLogger("java.util.prefs");
    preferences.setLevel(Level.SEVERE);
    Path startUp = Files.createTempFile("modsys", ".jsh");
    startUp.toFile().deleteOnExit();
    Files.write(startUp, setUp.snippets());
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
