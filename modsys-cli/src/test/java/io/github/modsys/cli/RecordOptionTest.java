package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.spi.EmulatorProvider;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordOptionTest {
  @ParameterizedTest
  @ValueSource(strings = {"read p211", "set p211 preset1=7", "reset p211", "scan"})
  void aCommandPrintsTheSameFromItsRecording(String command, @TempDir Path folder) {
    BenchHost host = new BenchHost(EmulatorProvider.emulator("p211@240,rate=100"));
    host.folder = folder;
    String live = host.run(command + " --port line --record line.txt").done().out();

    String[] words = (command + " --port PORT").split(" ");
    words[words.length - 1] = "replay:" + folder.resolve("line.txt");

    assertThat(host.run(words).done().out()).isNotEmpty().isEqualTo(live);
  }

  /** Release 0.2.0 recorded this file, from an emulated P211 and C113. */
  @Test
  void aScanThatAnEarlierReleaseRecordedReplays() {
    String command = "scan --from 4 --to 8 --port replay:src/test/resources/scan-0.2.0.txt";

    assertThat(new BenchHost().run(command).done().out().lines())
        .containsExactly(
            "p211@5    P211, version 0, 2004-07-12, at 9600 baud",
            "c113@7    C113, version 0, 2008-09-22, at 9600 baud");
  }

  /** Release 0.2.0 recorded this file, while it searched a line with one emulated P211. */
  @Test
  void aCheckThatAnEarlierReleaseRecordedReplays() {
    String command = "check --port replay:src/test/resources/check-0.2.0.txt";

    assertThat(new BenchHost().run(command).done().out())
        .contains("p211@5", "count=1029, preset1=1000", "60 exchanges, 0 retries")
        .doesNotContain("differs");
  }
}
