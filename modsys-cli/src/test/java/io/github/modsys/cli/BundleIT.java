package io.github.modsys.cli;

import static io.github.modsys.cli.ModsysProcess.bundle;
import static io.github.modsys.cli.ModsysProcess.program;
import static io.github.modsys.cli.ModsysProcess.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import java.io.File;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a real process can show. */
class BundleIT {
  private static final String PATIENT = " --timeout 20s";

  private final Bench bench = Bench.realTime(1);
  private final P211Emulator counter = new P211Emulator(240);
  private final String tcp = bench.line(counter).serveTcp(0).port();

  @TempDir Path folder;

  @AfterEach
  void closeBench() {
    bench.close();
  }

  @Test
  void bundleAloneInAnEmptyFolderRunsTheDemoWithoutAWarning() throws Exception {
    Files.copy(ModsysProcess.BUNDLE, folder.resolve("modsys.jar"));

    Outcome demo =
        run(program(folder, ModsysProcess.jdkTool("java"), "-jar", "modsys.jar", "demo"));

    assertThat(demo.done().out())
        .contains(ServedLine.systemHasPtys() ? "share /dev/" : "share virtual line")
        .contains("count 500   relay1 closed", "500 before the reset, 0 after");
    assertThat(demo.err()).isEmpty();
  }

  @Test
  void bundleKnowsItsVersionAndEnablesNativeAccess() throws Exception {
    assertThat(run(bundle(folder, List.of(), "--version")).done().lines())
        .containsExactly("modsys " + System.getProperty("modsys.version"));
    try (JarFile jar = new JarFile(ModsysProcess.BUNDLE.toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Enable-Native-Access"))
          .isEqualTo("ALL-UNNAMED");
      assertThat(jar.stream()).noneMatch(entry -> entry.getName().startsWith("org/junit/"));
    }
  }

  @Test
  void bundleCarriesTheLicencesOfItsLibraries() throws Exception {
    try (FileSystem jar = FileSystems.newFileSystem(ModsysProcess.BUNDLE)) {
      Path licenses = jar.getPath("META-INF/licenses");

      assertThat(Files.readString(licenses.resolve("THIRD-PARTY.txt")))
          .contains(
              "com.fazecast:jSerialComm:",
              "io.netty:netty-common:",
              "https://github.com/digitalpetri/modbus\n")
          .doesNotContain("junit");
      assertThat(Files.readString(licenses.resolve("EPL-2.0.txt")))
          .contains("Eclipse Public License - v 2.0");
      assertThat(Files.readString(licenses.resolve("Apache-2.0.txt")))
          .contains("Version 2.0, January 2004");
      assertThat(Files.readString(licenses.resolve("NOTICE.txt")))
          .contains("The Netty Project", "Mort Bay");
      assertThat(Files.readString(licenses.resolve("sqlite-jdbc/LICENSE.zentus")))
          .contains("David Crawshaw");
      assertThat(Files.readString(licenses.resolve("slf4j-api/LICENSE.txt"))).contains("QOS.ch");
      assertThat(licenses.resolve("jackson-core/NOTICE")).exists();
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theNativeCodeOfAKilledProcessIsDeletedByTheNextAndThatOfALivingOneIsNot() throws Exception {
    Path shared = Files.createDirectory(folder.resolve("shared"));
    Path unrelated = Files.createDirectory(shared.resolve("modsys-backup"));
    List<String> place = List.of("-Djava.io.tmpdir=" + shared);
    try (ModsysProcess killed =
        new ModsysProcess(bundle(folder, place, "emulate p211 --tcp 0"), "")) {
      killed.awaitLine(ready -> true);
      run(bundle(folder, place, "--version")).done();
      killed.signal("KILL");
    }
    assertThat(shared.toFile().list()).hasSize(2);

    run(bundle(folder, place, "--version")).done();

    assertThat(shared.toFile().listFiles()).containsExactly(unrelated.toFile());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatTheLocaleCannotHoldIsBlamedOnTheLocale() throws Exception {
    Files.writeString(
        folder.resolve("plant.toml"),
        "[devices.meter]\nport = 'none'\ndevice = 'modbus@1,map=año.toml'");
    ProcessBuilder check = bundle(folder, List.of(), "serve plant.toml --check");
    check.environment().put("LC_ALL", "C");

    assertThat(run(check).complaint(2)).contains("locale's encoding", "LC_ALL=C.UTF-8");
  }

  @Test
  void failureAndWrongUsageHaveTheirOwnStatusAndNoStackTrace() throws Exception {
    assertThat(run(bundle(folder, List.of(), "read -p no-such-port p211")).complaint(1))
        .contains("does not exist");
    assertThat(run(bundle(folder, List.of(), "read -p no-such-port p212")).complaint(2))
        .contains("c113", "p211");
  }

  @ParameterizedTest
  @CsvSource({"emulate p211 --pty, jna", "serve --demo --http-port 0, sqlite"})
  @EnabledOnOs(OS.LINUX)
  void nativeCodeIsLoadedFromAPrivateFolderThatGoesWithTheProcess(String words, String library)
      throws Exception {
    Path shared = Files.createDirectory(folder.resolve("shared")).toRealPath();
    List<String> places = List.of("-Djava.io.tmpdir=" + shared, "-Duser.home=" + shared);
    try (ModsysProcess modsys = new ModsysProcess(bundle(folder, places, words), "")) {
      modsys.awaitLine(ready -> true);

      List<Path> loaded =
          modsys.mappedFiles().stream().filter(file -> file.startsWith(shared)).toList();
      for (String name : List.of("libjSerialComm", library)) {
        Path file =
            loaded.stream()
                .filter(each -> each.getFileName().toString().startsWith(name))
                .findFirst()
                .orElseThrow();
        Path own = shared.resolve(shared.relativize(file).getName(0));
        assertThat(own).isDirectory();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(own)))
            .isEqualTo("rwx------");
      }
      modsys.signal("TERM").done();
    }
    assertThat(shared).isEmptyDirectory();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void withNowhereForNativeCodeSerialPortsFailInOneLineAndTcpWorks() throws Exception {
    List<String> nowhere = List.of("-Djava.io.tmpdir=" + folder + "/a", "-Duser.home=/dev/null");

    Outcome ports = run(bundle(folder, nowhere, "ports"));

    assertThat(ports.status()).isEqualTo(1);
    // JDK 20 and later warn of the missing folder themselves.
    assertThat(ports.err().lines().filter(line -> !line.startsWith("WARNING: java.io.tmpdir")))
        .singleElement()
        .asString()
        .contains("could not load its native code");
    run(bundle(folder, nowhere, "read p211 -p " + tcp + PATIENT)).done();
  }

  @Test
  void redirectedOutputIsUtf8InAnyLocale() throws Exception {
    Files.writeString(
        folder.resolve("plant.toml"), "[devices.'Łódź']\nport = 'none'\ndevice = 'p211'");
    ProcessBuilder check = bundle(folder, List.of(), "serve plant.toml --check");
    check.environment().put("LC_ALL", "C");

    assertThat(run(check).done().out()).contains("Łódź");
  }

  @Test
  void localeChangesNeitherInputNorOutput() throws Exception {
    List<String> turkish = List.of("-Duser.language=tr", "-Duser.country=TR");
    List<String> arabic = List.of("-Duser.language=ar", "-Duser.country=EG");
    String device = " --port " + tcp + PATIENT + " P211@0xF0,DECIMALS=1";

    run(bundle(folder, turkish, "set" + device + " PRESET1=1234,5")).done();
    Outcome watch = run(bundle(folder, arabic, "watch" + device + " --count 1 --format csv"));

    assertThat(counter.preset1()).isEqualTo(12_345);
    assertThat(watch.done().lines().get(1)).matches("[-+0-9T:.Z]+,p211@240,0.0,1234.5,100.0,.*");
  }

  @Test
  void readLoadsNeitherTheServerNorJShellNorTheEmulators() throws Exception {
    Outcome read = run(bundle(folder, List.of("-verbose:class"), "read p211 -p " + tcp + PATIENT));

    String heavy =
        "io.github.modsys.(server.PlantServer|emulators)|org.eclipse|io.netty|org.sqlite|jdk.jshell";
    assertThat(read.done().lines()).anyMatch(line -> line.contains(" io.github.modsys.p211.P211 "));
    assertThat(read.lines().stream().filter(line -> line.matches(".*] (" + heavy + ").*")))
        .isEmpty();
  }

  @Test
  @EnabledIf(ModsysProcess.HAS_PTYS)
  void watchFlushesEachRowRidesOutALostPortAndEndsCleanlyOnCtrlC() throws Exception {
    Path link = folder.resolve("tty");
    ServedLine first = bench.line(new P211Emulator(240)).servePty(link);
    ProcessBuilder builder =
        bundle(folder, List.of(), "watch -p tty p211 --format jsonl" + PATIENT);
    try (ModsysProcess watch = new ModsysProcess(builder, "")) {
      watch.awaitLine(line -> line.contains("\"count\":0,"));
      first.close();
      watch.awaitLine(line -> line.contains("\"error\":"));
      P211Emulator second = new P211Emulator(240);
      second.setCount(42);
      bench.line(second).servePty(link);
      watch.awaitLine(line -> line.contains("\"count\":42,"));

      Outcome ended = watch.pressCtrlC().done();

      assertThat(ended.out()).endsWith("\"resetInput\":false}\n");
      assertThat(ended.err()).doesNotContain("Exception");
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void watchEndsQuietlyWhenItsReaderLeaves() throws Exception {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "{ \"$@\"; echo status $? >&2; } | head -n 1", "sh"));
    command.addAll(bundle(folder, List.of(), "watch p211 -p " + tcp + PATIENT).command());

    Outcome piped = run(program(folder, command.toArray(String[]::new)));

    assertThat(piped.lines()).singleElement().asString().contains("count=0");
    assertThat(piped.complaint(0)).isEqualTo("status 0");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void watchFailsWhenTheDiskIsFull() throws Exception {
    ProcessBuilder watch = bundle(folder, List.of(), "watch p211 -p " + tcp + PATIENT);

    assertThat(run(watch.redirectOutput(new File("/dev/full"))).complaint(1))
        .contains("could not be written");
  }

  @Test
  @EnabledIf(ModsysProcess.HAS_PTYS)
  void emulateServesAnotherProcessAndRemovesItsLinkWhenItIsTerminated() throws Exception {
    try (ModsysProcess emulate = ModsysProcess.start(folder, "emulate p211,count=7 --pty tty")) {
      emulate.awaitLine(line -> line.endsWith("tty"));

      assertThat(run(bundle(folder, List.of(), "read -p tty p211 --json" + PATIENT)).done().out())
          .contains("\"count\":7,");
      emulate.signal("TERM").done();
      assertThat(Files.exists(folder.resolve("tty"), LinkOption.NOFOLLOW_LINKS)).isFalse();
    }
  }

  @Test
  @Tag("interop")
  void mbpollReadsTheCountAndWritesAPreset() throws Exception {
    try (ModsysProcess emulate =
        ModsysProcess.start(folder, "emulate p211@240,count=123456 --pty")) {
      String pty = emulate.awaitLine(line -> line.startsWith("/dev/"));
      String mbpoll = "mbpoll -m rtu -a 240 -b 9600 -P none -0 -1 -o 10 -t 4:int -r ";

      // The count is at 0x7E4, and preset 1 at 0xBB8.
      Outcome read = run(program(folder, (mbpoll + "2020 " + pty).split(" ")));
      run(program(folder, (mbpoll + "3000 " + pty + " 654321").split(" "))).done();

      assertThat(read.done().out()).containsPattern("\\[2020]:\\s+123456");
      assertThat(run(bundle(folder, List.of(), "read p211 --json -p " + pty + PATIENT)).out())
          .contains("\"preset1\":654321,\"preset2\":1000,");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void bashCompletesCommandsOptionsAndModels() throws Exception {
    Files.writeString(folder.resolve("script"), run(bundle(folder, List.of(), "completion")).out());
    String asking =
        """
        . ./script
        ask() {
          COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; COMPREPLY=()
          _complete_modsys; echo "${COMPREPLY[@]}"
        }
        ask modsys wa; ask modsys watch --ev; ask modsys watch --format j; ask modsys read p2
        """;

    assertThat(run(program(folder, "bash", "-c", asking)).lines())
        .containsExactly("watch", "--every", "jsonl", "p211");
  }
}
