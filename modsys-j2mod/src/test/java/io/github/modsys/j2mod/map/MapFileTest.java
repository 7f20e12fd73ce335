package io.github.modsys.j2mod.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.Bench;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapFileTest {
  @TempDir private Path folder;

  /** Saves the map that the guide shows, under a name whose case matters. */
  static Path guidesMap(Path folder) {
    try {
      String page =
          Files.readString(
              Path.of(System.getProperty("modsys.root"), "docs/devices/register-maps.md"));
      return Files.writeString(
          folder.resolve("Meter.toml"), page.split("```(toml)?")[1].stripLeading());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          version = 1              | version = 2                | 1  | version 1, not 2
          version = 1              | maxgap = 1                 | 1  | unknown key "maxgap"
          input = 72               | input = 400001             | 3  | 0 to 65534. A manual's 400001 is usually holding = 0
          input = 72               | input = 73                 | 9  | voltage overlaps energy
          input = 72               | address = 72               | 4  | unknown key "address"
          input = 72               | input = 0064H              | 4  | as 0x64
          input = 72               | input = 0100               | 4  | write 100 if 0100 is decimal
          scale = 0.1              | unavailable = [0x10000]    | 12 | cannot hold 65536
          scale = 0.1              | unavailable = [nan]        | 12 | cannot hold NaN
          scale = 0.1              | unavailable = 0xFFFF       | 12 | a list of numbers
          scale = 0.1              | bit = 16                   | 12 | from 0 to 15
          scale = 0.1              | settle = "1s"              | 9  | never read back
          word_order = "low_first" | settle = "11s"             | 18 | from 0 to 10 s
          word_order = "low_first" | bit = 1                    | 15 | cannot be written
          input = 72               | #                          | 3  | exactly one of holding, input
          type = "float32"         | type = "float"             | 5  | the types are: int16
          type = "float32"         | type = "int32"             | 6  | is no float
          type = "uint16"          | #                          | 9  | "type" is missing
          scale = 0.1              | scale = 0,1                | 12 | decimal point, not a comma
          scale = 0.1              | scale = "0.1"              | 12 | no quotes
          scale = 0.1              | scale = 0                  | 12 | above zero
          scale = 0.1              | writable = true            | 12 | cannot be written
          scale = 0.1              | max = 5                    | 12 | needs writable = true
          word_order = "low_first" | word_order = "little"      | 18 | high_first
          min = -500               | #                          | 19 | needs a min and a max
          min = -500               | min = -0.5                 | 15 | steps of 1
          max = 100000             | max = 3000000000           | 15 | to 2147483647
          [points.relay]           | [points.relay-1]           | 23 | begins with a letter
          [points.relay]           | [points.limit]             | 23 | previously defined
          """)
  void aMistakeIsRefusedWithItsLine(String right, String wrong, int line, String words)
      throws IOException {
    Path file = guidesMap(folder);
    Files.writeString(file, Files.readString(file).replace(right, wrong));
    assertThatThrownBy(() -> RegisterMap.read(file))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("Meter.toml, line " + line + ":", words);
  }

  @Test
  @Tag("interop")
  void mbpollReadsAndWritesTheEmulatedMeter() throws Exception {
    MapEmulator fake =
        new MapEmulator(
            RegisterMap.read(guidesMap(folder)), 20, LineFormat.of(9600, LineFormat.Parity.NONE));
    fake.set("energy", "1234.56");
    fake.set("voltage", "230.4");
    try (Bench bench = Bench.realTime(1)) {
      String pty = bench.line(fake).servePty().port();
      assertThat(mbpoll("-t 3:float -B -r 72 " + pty)).containsPattern("\\[72]:\\s+1234.56");
      assertThat(mbpoll("-t 3 -r 74 " + pty)).containsPattern("\\[74]:\\s+2304");
      assertThat(mbpoll("-t 3 -r 75 " + pty)).contains("Illegal data address");
      mbpoll("-t 4:int -r 100 " + pty + " 70000");
      mbpoll("-t 0 -r 0 " + pty + " 1");
      assertThat(fake.get("limit")).isEqualTo(new BigDecimal("70000"));
      assertThat(fake.get("relay")).isEqualTo(true);
    }
  }

  private static String mbpoll(String arguments) throws IOException {
    String command = "mbpoll -m rtu -a 20 -b 9600 -P none -0 -1 -o 10 " + arguments;
    Process process = new ProcessBuilder(command.split(" ")).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }
}
