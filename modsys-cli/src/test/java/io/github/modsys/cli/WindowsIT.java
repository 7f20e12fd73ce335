package io.github.modsys.cli;

import static io.github.modsys.cli.ModsysProcess.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.p211.P211;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bundle on a Windows JVM under Wine. COM55 leads to emulators, and COM66 takes no byte. */
@Tag("interop")
class WindowsIT {
  private static final String LINE = " --port COM55 --timeout 20s ";
  private static final Bench BENCH = Bench.realTime(1);
  private static final P211Emulator COUNTER = new P211Emulator(240);

  @TempDir static Path folder;
  private static Wine wine;

  @BeforeAll
  static void boot() throws Exception {
    String line = BENCH.line(COUNTER, new C113Emulator(239)).servePty().port();
    wine = new Wine(folder, Map.of("COM55", line, "COM66", stalledPty()));
  }

  @AfterAll
  static void shutDown() throws Exception {
    BENCH.close();
    wine.close();
  }

  @Test
  void portsListsTheComPorts() throws Exception {
    assertThat(run(wine.modsys("ports")).done().lines())
        .anyMatch(line -> line.startsWith("COM55 "));
  }

  @Test
  void scanFindsBothModels() throws Exception {
    Outcome scan = run(wine.modsys("scan --port com55 --from 239 --to 240 --timeout 2s"));

    assertThat(scan.done().out()).contains("c113@239", "p211@240");
  }

  @Test
  void setReadResetAndWatchReachTheDevices() throws Exception {
    COUNTER.setCount(77);

    run(wine.modsys("set" + LINE + "p211@240 preset1=4321")).done();
    Outcome read = run(wine.modsys("read" + LINE + "p211@240 c113@239 --json"));
    run(wine.modsys("reset" + LINE + "p211@240")).done();
    Outcome watch = run(wine.modsys("watch" + LINE + "p211@240 --count 3 --format csv"));

    assertThat(COUNTER.preset1()).isEqualTo(4321);
    assertThat(read.done().out()).contains("\"count\":77,\"preset1\":4321,", "c113@239");
    assertThat(watch.done().lines()).filteredOn(row -> row.contains("@240,0,4321,")).hasSize(3);
  }

  @Test
  void aSilentAddressAMissingPortAndAStalledPortEachEndWithTheirMessage() throws Exception {
    assertThat(run(wine.modsys("read --port COM55 p211@3")).complaint(1))
        .contains("p211@3 on COM55 did not answer");
    assertThat(run(wine.modsys("read --port COM99 p211")).complaint(1))
        .contains("COM99 does not exist");
    assertThat(run(wine.modsys("read --port COM66 p211")).complaint(1))
        .contains("COM66 has stopped sending");
  }

  @Test
  void directionControlThatCannotBeHadIsRefused() throws Exception {
    assertThat(run(wine.modsys("read" + LINE + "p211 --rts low")).complaint(1))
        .contains("Windows can only hold it high");
    assertThat(run(wine.modsys("read" + LINE + "p211 --rts high")).complaint(1))
        .contains("its driver has no RS-485 mode");
  }

  @Test
  void watchFailsOnAFullDiskButNotWhenItsReaderLeaves() throws Exception {
    ProcessBuilder watch = wine.modsys("watch" + LINE + "p211");
    ProcessBuilder piped =
        wine.program("sh", "-c", "{ \"$@\"; echo status $? >&2; } | head -n 1", "sh");
    piped.command().addAll(watch.command());

    assertThat(run(watch.redirectOutput(new File("/dev/full"))).complaint(1))
        .contains("could not be written");
    assertThat(run(piped).complaint(0)).isEqualTo("status 0");
  }

  @Test
  void serveShowsTheDemoPlantWithItsNativeCodeInTheUsersProfile() throws Exception {
    try (ModsysProcess serve = new ModsysProcess(wine.modsys("serve --demo --http-port 0"), "")) {
      URI panel = URI.create(serve.awaitLine(line -> line.startsWith("http://")));

      assertThat(get(panel)).contains("<html");
      assertThat(get(panel.resolve("/api/devices"))).contains("p211@240");
      assertThat(serve.mappedFiles().stream().map(Path::toString))
          .anyMatch(file -> file.matches(".*/AppData/Local/modsys/.*jSerialComm.dll"))
          .anyMatch(file -> file.matches(".*/AppData/Local/modsys/sqlite.*dll"));
    }
  }

  @Test
  void emulateServesAMasterOnTcp() throws Exception {
    try (ModsysProcess emulate =
            new ModsysProcess(wine.modsys("emulate p211,count=7 --tcp 0"), "");
        Bus bus =
            Bus.builder(emulate.awaitLine(line -> line.startsWith("tcp://")))
                .timeout(Duration.ofSeconds(20))
                .open()) {
      assertThat(P211.on(bus, 240).count()).isEqualTo(7);
    }
  }

  @Test
  void accentsSurviveInAScriptAPlantFileAndTheirNames() throws Exception {
    Files.writeString(
        folder.resolve("guión.jsh"),
        """
        P211.on(bus, 240).setPreset2(55);
        System.out.println("Bobinadora nº 2, Łódź");
        """);
    Files.writeString(
        folder.resolve("fábrica.toml"), "[devices.'Año Łódź']\nport = 'COM55'\ndevice = 'p211'");

    Outcome script = run(wine.modsys("shell" + LINE + "guión.jsh"));
    Outcome plant = run(wine.modsys("serve fábrica.toml --check"));

    assertThat(script.done().lines()).containsExactly("Bobinadora nº 2, Łódź");
    assertThat(COUNTER.preset2()).isEqualTo(55);
    assertThat(plant.done().out()).contains("Año Łódź");
  }

  @Test
  void theZipsLauncherReadsADeviceWithNoCheckoutAndNoMaven() throws Exception {
    run(wine.program(ModsysProcess.jdkTool("jar"), "-xf", ModsysProcess.ZIP.toString())).done();
    Path unpacked =
        Files.move(folder.resolve("modsys-" + ModsysProcess.VERSION), folder.resolve("mi año"));
    ProcessBuilder read = wine.program(("wine cmd /c modsys read" + LINE + "p211@240").split(" "));
    read.environment().put("JAVA_HOME", Wine.JAVA_HOME);
    read.environment().put("WINEPATH", Wine.name(unpacked));

    assertThat(run(read).done().out()).contains("preset1");
  }

  /** Wine's cmd has neither symbolic links nor handles above 2, on which the build's lock rests. */
  @Nested
  class Launcher {
    @TempDir Path place;
    private Path checkout;
    private Path target;

    @BeforeEach
    void layOutACheckoutWithAScriptForMaven() throws IOException {
      checkout = place.resolve("mi año");
      target = Files.createDirectories(checkout.resolve("modsys-cli")).resolve("target");
      Files.copy(ModsysProcess.ROOT.resolve("modsys.cmd"), checkout.resolve("modsys.cmd"));
      Files.setLastModifiedTime(
          Files.createFile(checkout.resolve("modsys-cli/pom.xml")), FileTime.fromMillis(0));
      Files.write(
          place.resolve("mvn.cmd"),
          List.of(
              "@echo off\r",
              "echo built>>builds\r",
              "copy \"" + Wine.name(ModsysProcess.BUNDLE) + "\" modsys-cli\\target\\modsys.tmp\r"));
    }

    @Test
    void buildsOnlyWhenTheJarIsMissingOrStaleAndPassesOnArgumentsAndStatus() throws Exception {
      assertThat(run(launcher("--version")).done().out()).contains("modsys 0.");
      assertThat(run(launcher("read", "-p", "COM99", "no model")).complaint(2))
          .contains("no model");
      assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);

      Files.createFile(checkout.resolve("pom.xml"));
      run(launcher("--version")).done();
      assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(2);
    }

    @Test
    void addsADriverOfOnesOwn() throws Exception {
      OwnDriverIT.buildDriver(place.resolve("my driver"));
      ProcessBuilder read = launcher("read", "-p", "COM55", "--timeout", "20s", "twin");
      read.environment().put("MODSYS_CLASSPATH", Wine.name(place.resolve("my driver")));

      assertThat(run(read).done().out()).contains("preset1");
    }

    @Test
    void namesWhatKeepsItFromBuilding() throws Exception {
      Files.createFile(target); // So that not even root can make a file in it.
      assertThat(run(launcher()).complaint(1)).contains("cannot be written");

      Files.delete(target);
      Files.writeString(place.resolve("mvn.cmd"), "@exit /b 1\r\n");
      assertThat(run(launcher()).complaint(1)).contains("The build of modsys failed");

      Files.delete(place.resolve("mvn.cmd"));
      assertThat(run(launcher()).complaint(1)).contains("Maven was not found");

      ProcessBuilder withoutJava = launcher();
      withoutJava.environment().remove("JAVA_HOME");
      assertThat(run(withoutJava).complaint(1)).contains("Java was not found");

      Files.delete(checkout.resolve("modsys-cli/pom.xml"));
      assertThat(run(launcher()).complaint(1)).contains("not in its checkout");
    }

    private ProcessBuilder launcher(String... arguments) {
      ProcessBuilder builder = wine.program("wine", "cmd", "/c", "modsys");
      builder.command().addAll(List.of(arguments));
      builder.environment().put("JAVA_HOME", Wine.JAVA_HOME);
      builder.environment().put("WINEPATH", Wine.name(checkout) + ";" + Wine.name(place));
      return builder;
    }
  }

  private static String get(URI address) throws IOException {
    try (InputStream body = address.toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  /** Returns a new pseudo-terminal whose output is suspended. It lasts as long as this JVM. */
  private static String stalledPty() {
    int readWriteNoCtty = 0x102;
    int tcooff = 0;
    NativeLibrary c = NativeLibrary.getInstance("c");
    Object[] master = {c.getFunction("posix_openpt").invokeInt(new Object[] {readWriteNoCtty})};
    c.getFunction("unlockpt").invokeInt(master);
    String path = c.getFunction("ptsname").invokeString(master, false);
    int port = c.getFunction("open").invokeInt(new Object[] {path, readWriteNoCtty});
    assertThat(c.getFunction("tcflow").invokeInt(new Object[] {port, tcooff})).isZero();
    return path;
  }
}
