package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
  private final BenchHost host = new BenchHost();
  private final Path folder;

  ReportCommandTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    host.folder = folder;
    writePlant(folder);
  }

  /** Writes plant.toml, and a history of 5 January 2026 beside it. */
  static void writePlant(Path folder) throws IOException {
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        [history]
        database_file = "history.db"
        zone = "Europe/Madrid"

        [devices.cutter]
        port = "no-such-port"
        device = "p211"
        """);
    Files.copy(
        ModsysProcess.ROOT.resolve(
            "modsys-server/src/test/resources/io/github/modsys/server/history/version-1.db"),
        folder.resolve("history.db"));
  }

  @Test
  void byDefaultItIsATableOfAllShifts() {
    assertThat(host.run("report plant.toml").done().lines())
        .map(line -> line.replaceAll(" {2,}", "|"))
        .contains(
            "cutter|morning|2026-01-05 06:00|2026-01-05 14:00|2|3|250.00|412.39|0:00:00|0:00:00|8:00:00");
    assertThat(host.run("report plant.toml --to 2026-01-04 --format jsonl").done().out()).isEmpty();
  }

  @Test
  void aFilesEndingChoosesTheFormat() throws IOException {
    host.run("report plant.toml --by hour --decimal-comma --output a.CSV").done();
    host.run("report plant.toml --output a.xlsx").done();

    assertThat(Files.readString(folder.resolve("a.CSV"))).contains(";2;3;250,00;412,39;");
    assertThat(Files.readAllBytes(folder.resolve("a.xlsx"))).startsWith('P', 'K');
  }

  @Test
  void countersComeInThePlantsOrderWithThoseThatWereNeverRead() throws IOException {
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        production = { top_speed = 120 }

        [devices.bobbin]
        port = "no-such-port"
        device = "p211@1"
        production = { top_speed = 120 }
        """,
        StandardOpenOption.APPEND);

    assertThat(host.run("report plant.toml --by total --format csv").done().lines())
        .map(line -> line.replaceFirst(",.*never read.*", " never read").replaceFirst(",.*", ""))
        .containsSubsequence("name", "cutter", "bobbin never read", "card");
    assertThat(
            host.run("report plant.toml --list stops --from yesterday --format csv").done().lines())
        .containsExactly("name,start,end,seconds");
    assertThat(host.run("report plant.toml --list runs --by day").complaint(2))
        .contains("not both");
  }

  @Test
  void serveCheckSaysWhereToPutAHistoryThatCannotBeWritten() throws IOException {
    assertThat(host.run("serve plant.toml --check").done().err()).doesNotContain("history");

    Path plant = folder.resolve("plant.toml");
    Files.writeString(plant, Files.readString(plant).replace("history.db", "no/history.db"));
    assertThat(host.run("serve plant.toml --check").done().err())
        .contains("the history's folder", "/var/lib/modsys/history.db");
  }

  /** The line is run as cron would run it, by a shell in which modsys only prints its words. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theDocumentedCronJobWritesAWorkbook() throws Exception {
    String job = block("cron").replaceFirst("^(\\S+ ){5}modsys", "echo").replace("\\%", "%");
    String words = ModsysProcess.run(ModsysProcess.program(folder, "sh", "-c", job)).out();

    host.run(words.strip().replaceAll("/etc/modsys/|/var/lib/modsys/", "")).done();

    assertThat(folder).isDirectoryContaining("regex:.*report-[0-9-]{10}.xlsx");
  }

  @Test
  @Tag("interop")
  void theDocumentedAlertFiresInPrometheus() throws Exception {
    Files.writeString(folder.resolve("rules.yml"), block("yaml"));
    Files.writeString(
        folder.resolve("test.yml"),
        """
        rule_files: [rules.yml]
        tests:
          - interval: 1m
            input_series:
              - series: 'modsys_activity{counter="cutter",activity="stopped"}'
                values: 0 1x20
            alert_rule_test:
              - {eval_time: 5m, alertname: MachineStopped, exp_alerts: []}
              - eval_time: 12m
                alertname: MachineStopped
                exp_alerts:
                  - exp_labels: {counter: cutter, activity: stopped}
                    exp_annotations: {summary: cutter has stopped}
        """);

    ModsysProcess.run(ModsysProcess.program(folder, "promtool", "check", "rules", "rules.yml"))
        .done();
    ModsysProcess.run(ModsysProcess.program(folder, "promtool", "test", "rules", "test.yml"))
        .done();
  }

  private static String block(String language) throws IOException {
    String page = Files.readString(ModsysProcess.ROOT.resolve("docs/plant/history.md"));
    return page.split("```" + language + "\\R", -1)[1].split("```", -1)[0];
  }

  @Test
  void aFailureLeavesEveryFileAsItWas() throws IOException {
    assertThat(host.run("report plant.toml --output history.db").complaint(2)).contains("replace");
    assertThat(host.run("report plant.toml --output no/a.csv").complaint(1)).contains("no/a.csv");
    assertThat(host.run("report plant.toml --from 5.1.26").complaint(2)).contains("must be a date");

    Files.writeString(folder.resolve("a.csv"), "earlier");
    Files.writeString(folder.resolve("history.db"), "not a database");
    assertThat(host.run("report plant.toml --output a.csv").complaint(1))
        .contains("history.db is damaged");
    assertThat(folder.resolve("a.csv")).hasContent("earlier");
  }
}
