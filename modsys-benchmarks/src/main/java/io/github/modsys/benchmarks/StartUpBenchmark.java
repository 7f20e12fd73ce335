package io.github.modsys.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Measures {@code modsys read} of a P211 on a pty, from the start of its process to its end. */
public final class StartUpBenchmark {
  private static final int RUNS = 11;
  private static final int COUNT = 123_456;

  private StartUpBenchmark() {}

  /** Prints the figures. The system property {@code modsys.root} names the checkout. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path root = Path.of(System.getProperty("modsys.root", ".")).toAbsolutePath();
    String launcher = root.resolve("modsys").toString();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String bundle = root.resolve("modsys-cli/target/modsys.jar").toString();
    try (Bench bench = Bench.realTime(1)) {
      P211Emulator fake = new P211Emulator(240);
      fake.setCount(COUNT);
      String port = bench.line(fake).servePty().port();
      millis(port, List.of(launcher, "read")); // It may have to build.
      System.out.println("| from start to exit | median of " + RUNS + " | slowest | target |");
      System.out.println("| --- | --- | --- | --- |");
      row("./modsys read", port, List.of(launcher, "read"));
      row("./modsys read --json", port, List.of(launcher, "read", "--json"));
      row("java -jar modsys.jar read", port, List.of(java, "-jar", bundle, "read"));
    }
  }

  private static void row(String title, String port, List<String> command)
      throws IOException, InterruptedException {
    long[] millis = new long[RUNS];
    for (int run = 0; run < RUNS; run++) {
      millis[run] = millis(port, command);
    }
    Arrays.sort(millis);
    System.out.println(
        "| `%s` | %s ms | %s ms | under 1 s |"
            .formatted(title, millis[RUNS / 2], millis[RUNS - 1]));
  }

  private static long millis(String port, List<String> command)
      throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("--port", port, "p211@240"));
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0 || !out.contains(String.valueOf(COUNT))) {
      throw new IllegalStateException(words + " did not read the count: " + out);
    }
    return (System.nanoTime() - start) / 1_000_000;
  }
}
