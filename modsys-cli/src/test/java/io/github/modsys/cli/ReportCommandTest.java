package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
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
