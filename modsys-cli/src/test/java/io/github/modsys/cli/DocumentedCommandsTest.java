package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.modsys.Device;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each modsys line of the docs' sh blocks, up to any pipe or redirection. Its port leads to
 * emulators of the devices that it names, or else to p211@240 and c113@7. Servers listen on a free
 * port of loopback, files are made in a temporary folder, and what runs for ever gets a Ctrl-C.
 */
class DocumentedCommandsTest {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  @TempDir Path folder;

  static Set<String> commandLines() throws IOException {
    Set<String> commands = new TreeSet<>();
    try (Stream<Path> docs = Files.walk(ModsysProcess.ROOT.resolve("docs"))) {
      Stream<Path> all = Stream.concat(docs, Stream.of(ModsysProcess.ROOT.resolve("README.md")));
      for (Path page : all.filter(p -> p.toString().endsWith(".md") && Files.exists(p)).toList()) {
        commands.addAll(commandsIn(Files.readString(page)));
      }
    }
    return commands;
  }

  @ParameterizedTest
  @MethodSource("commandLines")
  void commandInTheDocsSucceeds(String line) throws IOException {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(line); word.find(); ) {
      words.add(word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3));
    }
    saveMap("c101.toml", "declared-models.md");
    saveMap("meter.toml", "register-maps.md");
    words.replaceAll(word -> word.replace("map=", "map=" + folder + File.separator));
    BenchHost host = new BenchHost(words.get(0).equals("emulate") ? new Emulator[0] : named(words));
    host.folder = folder;
    host.patience = Duration.ofSeconds(words.contains("--count") ? 86_400 : 5);
    if (words.contains("listen") || words.contains("--listen-only")) {
      host.line.otherMaster(Duration.ofMillis(200)).read(240, 0x7E4, 2);
    }
    replace(words, "-p", host.portName);
    replace(words, "--port", host.portName);
    try (Bench cable = Bench.realTime(1)) {
      switch (words.get(0)) {
        case "emulate" -> prepareEmulate(words, cable);
        case "serve" -> prepareServe(words);
        case "check" -> {} // It creates its plant file.
        case "report" -> ReportCommandTest.writePlant(folder);
        case "shell" -> prepareShell(words, host);
        default -> preparePlant(words, host);
      }

      Outcome outcome = host.run(words.toArray(String[]::new)).done();

      assertThat(outcome.out()).doesNotContain("FAILED", "\"error\":");
    }
  }

  @Test
  void commandsAreFoundOnlyInShBlocksAndEndAtWhatTheShellTakes() {
    String page =
        """
        modsys in prose
        ```text
        modsys output
        ```
        ```sh
        ./modsys demo   # a comment
        modsys watch a \\
          b | head
        modsys completion > file
        mvn verify
        ```
        """;

    assertThat(commandsIn(page)).containsExactly("demo", "watch a b", "completion");
  }

  private static List<String> commandsIn(String page) {
    List<String> commands = new ArrayList<>();
    boolean inBlock = false;
    for (String line :
        page.replaceAll("\\s*\\\\\\R\\s*", " ").lines().map(String::strip).toList()) {
      if (line.startsWith("```")) {
        inBlock = line.equals("```sh");
      } else if (inBlock && line.matches("(\\./)?modsys .*")) {
        commands.add(line.split(" ", 2)[1].split("\\s+(2?>|[<|&#])", 2)[0]);
      }
    }
    return commands;
  }

  /** Saves the first example of a page. */
  private void saveMap(String name, String page) throws IOException {
    String text = Files.readString(ModsysProcess.ROOT.resolve("docs/devices").resolve(page));
    Files.writeString(folder.resolve(name), text.split("```(toml)?")[1]);
  }

  private static Emulator[] named(List<String> words) {
    if (words.get(0).equals("find")) {
      String counter = "p211@240,totaliserat=0x7F0,totaliser=" + words.get(4);
      return new Emulator[] {EmulatorProvider.emulator(counter)};
    }
    Set<String> models = Device.models().keySet();
    List<String> devices =
        words.stream()
            .filter(word -> models.contains(word.toLowerCase(Locale.ROOT).split("[@,]", 2)[0]))
            .map(word -> words.get(0).equals("scan") ? word.replaceFirst("(?=,)|$", "@3") : word)
            .toList();
    return (devices.isEmpty() ? List.of("p211@240", "c113@7") : devices)
        .stream().map(EmulatorProvider::emulator).toArray(Emulator[]::new);
  }

  private static void prepareEmulate(List<String> words, Bench cable) {
    replace(words, "--tcp", "0");
    if (!words.contains("--tcp")) {
      assumeTrue(ServedLine.systemHasPtys());
      replace(words, "--pty", "link");
      replace(words, "--port", cable.line().servePty().port());
    }
  }

  private void prepareServe(List<String> words) throws IOException {
    replace(words, "--listen", "127.0.0.1");
    if (!replace(words, "--http-port", "0")) {
      words.addAll(List.of("--http-port", "0"));
    }
    words.replaceAll(word -> word.endsWith(".toml") ? "plant.toml" : word);
    ServeTest.writePlant(folder.resolve("plant.toml"), "no-such-port");
  }

  /** Whatever plant and recipe a line names, it gets those of the emulated cutter. */
  private void preparePlant(List<String> words, BenchHost host) throws IOException {
    List<String> files =
        words.stream().filter(word -> word.endsWith(".toml") && !word.contains("=")).toList();
    if (!files.isEmpty()) {
      ServeTest.writePlant(folder.resolve(files.get(0)), host.portName);
    }
    if (files.size() > 1) {
      Files.writeString(folder.resolve(files.get(1)), "[devices.cutter]\npreset1 = 50.25");
    }
  }

  /** The script of docs/library/jshell.md stands in for a person at the prompt, too. */
  private void prepareShell(List<String> words, BenchHost host) throws IOException {
    preparePlant(words, host);
    if (words.stream().noneMatch(word -> word.endsWith(".jsh"))) {
      words.add("batch.jsh");
    }
    Files.writeString(folder.resolve("batch.jsh"), ShellIT.BATCH);
    Files.writeString(
        folder.resolve("length.jsh"),
        """
        cutter.write(Map.of("preset1", args[0]));
        devices.get("cutter").read("preset1")
        """);
  }

  private static boolean replace(List<String> words, String option, String value) {
    if (words.stream().anyMatch(word -> word.startsWith(option + "="))) {
      throw new AssertionError("the docs write " + option + " and its value as two words");
    }
    int at = words.indexOf(option) + 1;
    boolean found = at > 0 && at < words.size() && !words.get(at).startsWith("--");
    if (found) {
      words.set(at, value);
    }
    return found;
  }
}
