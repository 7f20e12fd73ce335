package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** A real process, whose output goes to files in a folder. Closing it ends it. */
final class ModsysProcess implements AutoCloseable {
  static final String HAS_PTYS = "io.github.modsys.emulators.ServedLine#systemHasPtys";
  static final Path ROOT = Path.of(System.getProperty("modsys.root"));
  static final Path BUNDLE = ROOT.resolve("modsys-cli/target/modsys.jar");

  static final String VERSION = System.getProperty("modsys.version");
  static final Path ZIP = BUNDLE.resolveSibling("modsys-" + VERSION + ".zip");

  /** Where .ci/install-packages puts what Debian does not install. */
  static final Path TOOLS =
      Path.of(System.getenv().getOrDefault("MODSYS_TOOLS", "/opt/modsys-tools"));

  private static final long PATIENCE_SECONDS = 180;

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts a program. Its standard input is the text, and then ends. */
  ModsysProcess(ProcessBuilder builder, String input) throws IOException {
    Path folder = builder.directory().toPath();
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    if (builder.redirectOutput() == ProcessBuilder.Redirect.PIPE) {
      builder.redirectOutput(out.toFile());
    }
    process = builder.redirectError(err.toFile()).start();
    try (var stdin = process.getOutputStream()) {
      stdin.write(input.getBytes(UTF_8));
    }
  }

  /** Starts the bundle with words that are separated by single spaces. */
  static ModsysProcess start(Path folder, String words) throws IOException {
    return new ModsysProcess(bundle(folder, List.of(), words), "");
  }

  static ProcessBuilder bundle(Path folder, List<String> javaOptions, String words) {
    List<String> command = new ArrayList<>(List.of(jdkTool("java"), "-XX:TieredStopAtLevel=1"));
    command.add("-Djava.util.prefs.userRoot=" + folder);
    command.addAll(javaOptions);
    command.addAll(List.of("-jar", BUNDLE.toString()));
    command.addAll(List.of(words.split(" ")));
    return program(folder, command.toArray(String[]::new));
  }

  static ProcessBuilder program(Path folder, String... command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    // The JVM announces these on standard error.
    List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .forEach(builder.environment()::remove);
    return builder;
  }

  static Outcome run(ProcessBuilder builder) throws IOException, InterruptedException {
    return new ModsysProcess(builder, "").end();
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  /** Returns the files in the process's memory, its native code among them. Linux only. */
  List<Path> mappedFiles() throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/maps")).stream()
        .filter(line -> line.contains(" /"))
        .map(line -> Path.of(line.substring(line.indexOf(" /") + 1)))
        .toList();
  }

  /** Waits for a whole line of standard output. */
  String awaitLine(Predicate<String> wanted) throws IOException, InterruptedException {
    return await(out, wanted);
  }

  /** Waits for a whole line of standard error. */
  String awaitMessage(Predicate<String> wanted) throws IOException, InterruptedException {
    return await(err, wanted);
  }

  /** Sends a signal, such as INT, and waits for the end. */
  Outcome signal(String name) throws IOException, InterruptedException {
    new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
    return end();
  }

  /** Sends INT, or TERM unless it is sure to be heard: a background job inherits ignoring INT. */
  Outcome pressCtrlC() throws IOException, InterruptedException {
    Path status = Path.of("/proc/" + process.pid() + "/status");
    boolean hears =
        Files.exists(status)
            && Files.readAllLines(status).stream()
                .anyMatch(line -> line.matches("SigIgn:.*[014589cd]"));
    return signal(hears ? "INT" : "TERM");
  }

  Outcome end() throws IOException, InterruptedException {
    boolean ended = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
    close();
    assertThat(ended).as("the process ended; it said: %s", read(err)).isTrue();
    return new Outcome(process.exitValue(), read(out), read(err));
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private String await(Path file, Predicate<String> wanted)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (true) {
      boolean hopeless = !process.isAlive() || System.nanoTime() - deadline > 0;
      String text = read(file);
      var line = text.substring(0, text.lastIndexOf('\n') + 1).lines().filter(wanted).findFirst();
      if (line.isPresent()) {
        return line.get();
      }
      assertThat(hopeless).as("the line never came: %s%s", read(out), read(err)).isFalse();
      Thread.sleep(20);
    }
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
