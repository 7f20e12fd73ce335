package io.github.modsys.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.server.text.Language;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The formats of one shift, in which 1,209.10 m were cut by a machine with a formula for a name.
 */
class ReportTest {
  private final Path folder;
  private final Hall hall;

  ReportTest(@TempDir Path folder) {
    this.folder = folder;
    hall = new Hall(folder.resolve("a %3Fb#.db"), "2026-01-05T06:00:00+01:00");
    hall.name = "=1+1 Señor";
    hall.start();
    hall.fake.inputA().pulse(120_910, 100.0);
    hall.until("2026-01-05T06:30:00+01:00");
  }

  @AfterEach
  void close() {
    hall.close();
  }

  private List<String> lines(String... parameters) throws IOException {
    return new String(hall.report(parameters), UTF_8).lines().toList();
  }

  @Test
  void jsonHasExactNumbersAndTheZonesOffset() throws IOException {
    String row =
        "{\"name\":\"=1+1 Señor\",\"shift\":\"morning\",\"start\":\"2026-01-05T06:00:00+01:00\","
            + "\"end\":\"2026-01-05T14:00:00+01:00\",\"pieces\":12,\"pieces_at_most\":12,"
            + "\"amount\":1209.10,\"amount_at_most\":1209.10,\"gaps\":[],"
            + "\"running_seconds\":1215,\"stopped_seconds\":585,\"unknown_seconds\":0,"
            + "\"in_progress\":true}";
    assertThat(lines("format=jsonl")).containsExactly(row);
    assertThat(lines()).containsExactly("[" + row, "]");
    assertThat(lines("from=2026-01-06")).containsExactly("[]");
  }

  @Test
  void aTableShowsUpperBoundsOnlyWhereTheyDiffer() throws IOException {
    assertThat(lines("format=table"))
        .map(line -> line.replaceAll(" {2,}", "|"))
        .containsExactly(
            "name|shift|start|end|pieces|at most|amount|at most|running|stopped|unknown",
            "=1+1 Señor|morning|2026-01-05 06:00|2026-01-05 14:00|12|1209.10|0:20:15|0:09:45|0:00:00");
  }

  @Test
  void aLanguageTranslatesHeadingsReasonsNumbersAndDatesButNoKeyOfJson() throws IOException {
    assertThat(lines("format=csv", "language=es", "by=day"))
        .containsExactly(
            "\uFEFFnombre;turno;inicio;fin;piezas;piezas como máximo;cantidad;cantidad como máximo;"
                + "lagunas;segundos en marcha;segundos de parada;segundos sin lectura",
            "'=1+1 Señor;;05/01/2026 06:00:00;06/01/2026 06:00:00;12;12;1209,10;1209,10;;1215;585;0");
    assertThat(lines("format=table", "language=it", "list=runs"))
        .map(line -> line.replaceAll(" {2,}", "|"))
        .containsExactly(
            "nome|inizio|fine|preselezione|pezzi|massimo|quantità|massimo",
            "=1+1 Señor|05/01/2026 06:00|100,00|12|1209,10");

    hall.fake.powerOff();
    hall.until("2026-01-05T06:40:00+01:00");

    assertThat(lines("format=table", "language=es").get(2))
        .matches("  laguna de 05/01/2026 06:\\S+ a 05/01/2026 06:40:00: sin leer desde entonces");
    assertThat(lines("format=jsonl", "language=it").get(0))
        .contains("\"amount\":1209.10", "\"reason\":\"non più letto da allora\"");
  }

  @Test
  void csvCanHaveDecimalCommas() throws IOException {
    assertThat(lines("format=csv", "decimal_comma=true", "by=day"))
        .containsExactly(
            "\uFEFFname;shift;start;end;pieces;pieces_at_most;amount;amount_at_most;gaps;"
                + "running_seconds;stopped_seconds;unknown_seconds",
            "'=1+1 Señor;;2026-01-05T06:00:00+01:00;2026-01-06T06:00:00+01:00;12;12;1209,10;1209,10;;1215;585;0");
  }

  @Test
  void eachRowOfALongWorkbookHasTheFormatOfItsOwnDecimals() throws IOException {
    Path file = folder.resolve("long.xlsx");
    Period period = Hall.THREE_SHIFTS.at(Period.Kind.shift, hall.bench.clock().instant());
    List<Integer> decimals = IntStream.range(0, 1_100).map(row -> row / 300 % 2).boxed().toList();
    try (OutputStream out = Files.newOutputStream(file)) {
      XlsxWriter writer =
          new XlsxWriter(
              out,
              Column.OF_PERIODS,
              new Wording(Hall.THREE_SHIFTS, Language.ENGLISH),
              "Production");
      for (int each : decimals) {
        writer.write(
            new Row(
                new Counter("a", "a", each, true),
                period,
                Figures.NONE,
                Spell.Sums.NONE,
                Instant.EPOCH));
      }
      writer.end();
    }
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      List<String> styles =
          Pattern.compile("<c r=\"G[0-9]+\" s=\"([0-9]+)\"")
              .matcher(Files.readString(zip.getPath("xl/worksheets/sheet1.xml")))
              .results()
              .skip(1)
              .map(cell -> cell.group(1))
              .toList();
      assertThat(styles.stream().map(style -> style.equals(styles.get(0)) ? 0 : 1))
          .isEqualTo(decimals);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "from=05/01/2026, from must be a date",
    "to=2026-02-30, to must be a date",
    "list=rolls, list must be one of",
    "by=week, by must be one of",
    "form=2026-01-05, a parameter must be one of",
    "decimal_comma=true, for the format csv"
  })
  void aWrongParameterIsNamed(String parameter, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hall.report(parameter))
        .withMessageContaining(message);
  }

  @Test
  @Tag("interop")
  void libreOfficeFindsNumbersDatesAndTextInTheWorkbook() throws Exception {
    assertThat(inLibreOffice("xlsx", hall.report("format=xlsx")))
        .contains("<text:p>=1+1 Señor</text:p>", "office:date-value=\"2026-01-05T06:00:00\"")
        .contains("office:value=\"12\"", "office:value=\"1209.1\"", "<text:p>1209.10</text:p>")
        .doesNotContain("table:formula");
  }

  @Test
  @Tag("interop")
  void libreOfficeReadsTheCsvInSpanish() throws Exception {
    // Semicolons, double quotes, UTF-8, from line 1, Spanish of Spain.
    String spanish = "--infilter=CSV:59,34,76,1,,3082";
    assertThat(inLibreOffice("csv", hall.report("format=csv", "decimal_comma=true"), spanish))
        .contains("=1+1 Señor</text:p>", "office:value=\"12\"", "office:value=\"1209.1\"")
        .doesNotContain("table:formula");
  }

  /** Returns the sheet as LibreOffice understood it, in its flat XML. */
  private String inLibreOffice(String ending, byte[] bytes, String... options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("soffice", "--headless"));
    command.add("-env:UserInstallation=" + folder.resolve("profile").toUri());
    command.addAll(List.of(options));
    command.addAll(List.of("--convert-to", "fods", "--outdir", folder.toString()));
    command.add(Files.write(folder.resolve("report." + ending), bytes).toString());
    Process office =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(office.waitFor(3, TimeUnit.MINUTES)).as("LibreOffice ended").isTrue();
    } finally {
      office.descendants().forEach(ProcessHandle::destroyForcibly);
      office.destroyForcibly();
    }
    return Files.readString(folder.resolve("report.fods"));
  }
}
