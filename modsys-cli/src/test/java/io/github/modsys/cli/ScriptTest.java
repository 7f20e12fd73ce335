package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.cli.shell.Script;
import io.github.modsys.emulators.P211Emulator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {
  private final P211Emulator counter = new P211Emulator(240);
  private final BenchHost host = new BenchHost(counter);

  @TempDir Path folder;

  @Test
  void scriptHasTheLibraryAndTheBusAndStopsAtItsFirstException() throws IOException {
    Files.writeString(
        folder.resolve("batch.jsh"),
        "\uFEFF"
            + """
            var counter = P211.on(bus, 240);
            counter.setPreset1(5_000);
            if (counter.preset1() != 5_000) throw new AssertionError();
            counter.status()
            P211.on(bus, 9).count();
            counter.setPreset1(1);
            """
                .replace("\n", "\r\n"));
    host.folder = folder;

    Outcome shell = host.run("shell --port line batch.jsh");

    assertThat(shell.complaint(1)).startsWith("batch.jsh:5: NoReplyException: p211@9");
    assertThat(shell.lines()).singleElement().asString().contains("count", "relay1");
    assertThat(counter.preset1()).isEqualTo(5_000);
  }

  @Test
  void expressionWithoutASemicolonIsPrintedAndLinesThatContinueOneAreJoined() {
    Outcome script =
        run(
            """
            #!/usr/bin/env -S modsys shell
            int length = 5000
                // less the overrun
                - 20;
            length // shown
            length + 1; // not shown
            if (length > 9000) { length = 1; }
            else { length = 2; }
            /* a comment
               of two lines */
            int twice() { return 2 * later(); }
            int later() { return length; } twice()
            "text"
                .length()
            /exit 3
            throw new Error();
            """);

    assertThat(script.lines()).containsExactly("4980", "4", "4");
    assertThat(script.err()).isEmpty();
    assertThat(script.status()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ~int a = 1 / 0;~2                     | s:2: ArithmeticException: / by zero
          // first~throw new Error();           | s:2: Error
          {~  int a = 1;~  a = b;~}             | s:3: cannot find symbol; symbol: variable b
          /* one~two */ int a = "";             | s:2: incompatible types
          int f() { return g(); }~f()           | s:2: f needs method g(), which nothing declares
          P212 counter;                         | s:1: counter needs class P212
          1 )                                   | s:1:
          """)
  void mistakeEndsTheScriptWithItsLine(String lines, String message) {
    Outcome script = run(lines.replace('~', '\n'));

    assertThat(script.complaint(1)).startsWith(message);
    assertThat(script.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1~while (true) {~ | s:2: the script ends in the middle
          1~/open other.jsh | s:2: a script takes Java and /exit
          "año"             | is not text in UTF-8
          """)
  void scriptThatCannotBeRunToItsEndIsRefusedBeforeThePortIsOpened(String lines, String message)
      throws IOException {
    Files.writeString(folder.resolve("s"), lines.replace('~', '\n'), StandardCharsets.ISO_8859_1);
    host.folder = folder;

    assertThat(host.run("shell --port no-such-port s").complaint(2)).contains(message);
  }

  @Test
  void scriptWithoutAPortSaysThatItRunsOnEmulatorsUnlessThatWasAskedFor() throws IOException {
    Files.writeString(folder.resolve("s"), "args.length");
    host.folder = folder;

    Outcome forgotten = host.run("shell s");
    assertThat(forgotten.status()).isZero();
    assertThat(forgotten.lines()).containsExactly("0");
    assertThat(forgotten.err()).contains("runs on emulators", "--emulated");
    assertThat(host.run("shell --emulated s").done().err()).isEmpty();
    assertThat(host.run("shell --emulated --port line s").complaint(2)).contains("only one of");
  }

  @Test
  void scriptGetsItsArgumentsAndThePlantsDevicesByName() throws IOException {
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        [devices.io]
        port = "line"
        device = "c113@1"
        [devices.cutter]
        port = "line"
        device = "p211@240,decimals=2"
        [devices.loom-2]
        port = "line"
        device = "c113@2"
        [devices.new]
        port = "line"
        device = "c113@3"
        """);
    Files.writeString(
        folder.resolve("s"),
        """
        cutter.write(Map.of("preset1", args[0]));
        var production = Production.of(cutter, new BigDecimal("1.2")).build();
        devices.get("loom-2").id() + " " + devices.size() + " " + args[1] + args[2]
        """);
    host.folder = folder;

    Outcome shell = host.run("shell s 2,50 --plant plant.toml -- --port \\\"ñ").done();

    assertThat(shell.lines()).containsExactly("\"c113@2 4 --port\\\\\\\"ñ\"");
    assertThat(shell.err()).isEmpty();
    assertThat(counter.preset1()).isEqualTo(250);
  }

  /** Packages for the authors of drivers, emulators and JUnit tests are left out. */
  @Test
  void everyExportedClassCanBeNamedWithoutAnImport() throws IOException {
    List<String> classes = new ArrayList<>();
    Path root = Path.of(System.getProperty("modsys.root"));
    try (DirectoryStream<Path> modules = Files.newDirectoryStream(root, "modsys-*")) {
      for (Path module : modules) {
        classes.addAll(exportedClasses(module.resolve("src/main/java")));
      }
    }
    Files.writeString(
        folder.resolve("s"), "Class<?>[] all = {" + String.join(".class,", classes) + ".class};");
    host.folder = folder;

    assertThat(classes).contains("Production", "P211", "PlantServer");
    assertThat(host.run("shell --port line s").err()).isEmpty();
  }

  private static List<String> exportedClasses(Path sources) throws IOException {
    List<String> classes = new ArrayList<>();
    Path descriptor = sources.resolve("module-info.java");
    Matcher exported =
        Pattern.compile("exports ([\\w.]+)(?<!\\.spi|\\.junit);")
            .matcher(Files.exists(descriptor) ? Files.readString(descriptor) : "");
    while (exported.find()) {
      Path folder = sources.resolve(exported.group(1).replace('.', '/'));
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.java")) {
        for (Path file : files) {
          if (Files.readString(file).contains("\npublic ")) {
            classes.add(file.getFileName().toString().replace(".java", ""));
          }
        }
      }
    }
    return classes;
  }

  private Outcome run(String text) {
    try (Script script = new Script("s", text)) {
      return host.outcome(script.run(host, List.of()));
    }
  }
}
