package io.github.modsys.cli;

import static io.github.modsys.cli.ModsysProcess.bundle;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The snippets here are those of docs/library/jshell.md. */
class ShellIT {
  static final String BATCH =
      """
      var counter = P211.on(bus, 240);
      counter.setPresets(5_000, 4_800);
      assert !counter.status().inhibit() : "the guard is open";
      counter.presets()
      """;

  @TempDir Path folder;

  @Test
  void promptHasTheImportsTheBusAndTheEmulators() throws Exception {
    String typed =
        """
        var counter = P211.on(bus, 240)
        fakeP211.inputA().stop()
        fakeP211.setCount(123)
        counter.status()
        Device.on(bus, "c113@7,decimals=1").read()
        bench
        /exit 4
        """;

    Outcome shell =
        new ModsysProcess(bundle(folder, List.of(), "shell --timeout 20s"), typed).end();

    assertThat(shell.out())
        .containsSubsequence(
            "imported",
            "fakeP211",
            "counter ==> p211@240 on virtual line",
            "count=123",
            "==> c113@7: value=",
            "resetInput=false",
            "==> real-time bench")
        .doesNotContain("Error", "Exception");
    assertThat(shell.err()).isEmpty();
    assertThat(shell.status()).isEqualTo(4);
  }

  @Test
  void scriptThatThrowsFailsTheProcess() throws Exception {
    String script = BATCH + "fakeP211.inhibitInput().set(true);\nThread.sleep(200);\n" + BATCH;

    Outcome shell =
        new ModsysProcess(bundle(folder, List.of(), "shell - --emulated --timeout 20s"), script)
            .end();

    assertThat(shell.complaint(1)).isEqualTo("standard input:9: AssertionError: the guard is open");
    assertThat(shell.lines()).singleElement().asString().contains("5000", "4800");
  }

  @Test
  void javaWithoutJShellIsNamedAsTheCause() throws Exception {
    List<String> jre = List.of("--limit-modules", "java.se");

    assertThat(ModsysProcess.run(bundle(folder, jre, "shell")).complaint(1))
        .contains("needs a JDK");
    assertThat(ModsysProcess.run(bundle(folder, jre, "--help")).done().out()).contains("shell");
  }

  @Test
  void plainJShellFindsTheLibraryAndItsServicesInTheBundle() throws Exception {
    Files.writeString(
        folder.resolve("plain.jsh"),
        """
        import io.github.modsys.*
        import io.github.modsys.emulators.*
        var bus = Bus.over(new Bench().line(new P211Emulator(240)))
        System.out.println(Device.on(bus, "p211@240").read("preset1"))
        /exit
        """);

    Outcome jshell =
        ModsysProcess.run(
            ModsysProcess.program(
                folder,
                ModsysProcess.jdkTool("jshell"),
                "-J-Djava.util.prefs.userRoot=" + folder,
                "--class-path",
                ModsysProcess.BUNDLE.toString(),
                "-R--enable-native-access=ALL-UNNAMED",
                "plain.jsh"));

    assertThat(jshell.done().lines()).containsExactly("p211@240: preset1=1000");
  }
}
