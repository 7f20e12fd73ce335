package io.github.modsys.cli;

import static io.github.modsys.cli.ModsysProcess.VERSION;
import static io.github.modsys.cli.ModsysProcess.program;
import static io.github.modsys.cli.ModsysProcess.run;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Debian package, installed by dpkg into a scratch root, and the zip. No systemd runs there, so
 * a script stands in for systemctl. Only root can give the service's folder to its user.
 */
@Tag("interop")
class PackageIT {
  private static final String DEB =
      ModsysProcess.BUNDLE.resolveSibling("modsys_" + VERSION + "_all.deb").toString();

  /** Logs each start and stop, with the release that is on the disk at that moment. */
  private static final String SYSTEMCTL =
      """
      #!/bin/sh
      release=old
      [ ! -e "$DPKG_ROOT/usr/share/modsys/new" ] || release=new
      case $1 in
        show) cat "$DPKG_ROOT/run/state" ;;
        start) echo active >"$DPKG_ROOT/run/state"; echo "start $release" >>"$DPKG_ROOT/run/log" ;;
        stop) echo inactive >"$DPKG_ROOT/run/state"; echo "stop $release" >>"$DPKG_ROOT/run/log" ;;
      esac
      """;

  @TempDir Path folder;

  @Test
  void thePackageIsInstalledRunUpgradedAndRemovedAndKeepsTheUsersFiles() throws Exception {
    Path root = makeRoot();
    dpkg("--install", DEB);
    assertThat(root.resolve("etc/passwd")).content().startsWith("modsys:");
    String uid = Files.readString(root.resolve("etc/passwd")).split(":", -1)[2];
    assertThat(Files.getAttribute(root.resolve("var/lib/modsys"), "unix:uid")).hasToString(uid);
    assertThat(root.resolve("run/log")).doesNotExist();

    Path history = root.resolve("var/lib/modsys/history.db");
    Path plant =
        Files.writeString(
            root.resolve("etc/modsys/plant.toml"),
            "[history]\ndatabase_file = '%s'\n[devices.cutter]\nport = 'none'\ndevice = 'p211'"
                .formatted(history));
    runTheServicesCommand(root);
    String complete =
        "PATH=root/usr/bin:$PATH; . root/usr/share/bash-completion/completions/modsys; complete -p modsys";
    assertThat(run(program(folder, "bash", "-c", complete)).done().out())
        .contains("_complete_modsys");

    Files.writeString(root.resolve("run/state"), "active");
    String newer = makeNewerRelease();
    dpkg("--install", newer);
    assertThat(root.resolve("run/log")).hasContent("stop old\nstart new");
    Files.writeString(root.resolve("run/state"), "inactive");
    dpkg("--install", newer);
    assertThat(root.resolve("run/log")).hasContent("stop old\nstart new");

    Files.writeString(root.resolve("run/state"), "active");
    dpkg("--purge", "modsys");
    assertThat(root.resolve("run/log")).hasContent("stop old\nstart new\nstop new");
    assertThat(root.resolve("usr/share/modsys")).doesNotExist();
    assertThat(plant).isNotEmptyFile();
    assertThat(history).isNotEmptyFile();
  }

  @Test
  void lintianFindsNoError() throws Exception {
    run(program(folder, "lintian", "--allow-root", "--fail-on", "error", DEB)).done();
  }

  @Test
  void theZipsLauncherOpensANameWithAnAccentWithNoLocaleOrOneThatIsNotInstalled() throws Exception {
    run(program(folder, "unzip", "-q", ModsysProcess.ZIP.toString())).done();
    ServeTest.writePlant(folder.resolve("fábrica.toml"), "none");

    for (String locale : List.of("", "xx_XX.UTF-8")) {
      ProcessBuilder check =
          program(folder, "modsys-" + VERSION + "/modsys", "serve", "fábrica.toml", "--check");
      check.environment().keySet().retainAll(List.of("PATH", "JAVA_HOME"));
      check.environment().put("LANG", locale);
      assertThat(run(check).done().out()).contains("cutter");
    }
  }

  private Path makeRoot() throws IOException {
    Path root = folder.resolve("root");
    Files.createDirectories(root.resolve("run/systemd/system"));
    Files.writeString(root.resolve("run/state"), "inactive");
    Files.createFile(Files.createDirectories(root.resolve("var/lib/dpkg")).resolve("status"));
    Path systemctl = Files.createDirectory(folder.resolve("bin")).resolve("systemctl");
    assertThat(Files.writeString(systemctl, SYSTEMCTL).toFile().setExecutable(true)).isTrue();
    return root;
  }

  /** The scratch root has neither Java nor a shell, so this computer's stand in for them. */
  private void dpkg(String action, String what) throws Exception {
    ProcessBuilder dpkg =
        program(
            folder,
            "dpkg",
            "--root=" + folder.resolve("root"),
            "--log=" + folder.resolve("dpkg.log"),
            "--force-script-chrootless,depends",
            action,
            what);
    dpkg.environment().put("PATH", folder.resolve("bin") + ":/usr/sbin:/usr/bin:/sbin:/bin");
    run(dpkg).done();
  }

  private void runTheServicesCommand(Path root) throws Exception {
    String command =
        Files.readAllLines(root.resolve("lib/systemd/system/modsys.service")).stream()
            .filter(line -> line.startsWith("ExecStart="))
            .findFirst()
            .orElseThrow()
            .replaceAll("ExecStart=/| /", " root/");
    ProcessBuilder serve = program(folder, "sh", "-c", "exec" + command);
    serve.environment().put("MODSYS_SERVE_OPTS", "--http-port 0");
    try (ModsysProcess server = new ModsysProcess(serve, "")) {
      server.awaitLine(line -> line.startsWith("http://127.0.0.1:"));
      server.signal("TERM").done();
    }
  }

  private String makeNewerRelease() throws Exception {
    run(program(folder, "dpkg-deb", "--raw-extract", DEB, "newer")).done();
    Path control = folder.resolve("newer/DEBIAN/control");
    Files.writeString(control, Files.readString(control).replace("Version: ", "Version: 9"));
    Files.createFile(folder.resolve("newer/usr/share/modsys/new"));
    run(program(folder, "dpkg-deb", "-Znone", "--build", "newer", "newer.deb")).done();
    return "newer.deb";
  }
}
