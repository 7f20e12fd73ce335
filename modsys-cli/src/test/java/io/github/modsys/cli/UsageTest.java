package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.cli.command.Commands;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class UsageTest {
  private final BenchHost host = new BenchHost();

  // The port does not exist, so a command that got as far as opening it would end with status 1.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          raed -p none p211                         | no command "raed"; the commands are: demo,
          read p211                                 | --port
          read -p none                              | DEVICE
          read -p none p211 --colour                | --colour
          read -p none p212@1                       | p211
          read -p none @240                         | is not a device
          read -p none p211@256                     | from 1 to 255
          read -p none p211,speed=1200              | baud, checkmodel, decimals
          read -p none p211@7 c113@0x07             | p211@7 and c113@7 have the same address
          read -p none p211 p211@240                | the same address
          read -p tcp://nowhere p211                | tcp://HOST:PORT
          read -p none p211 --timeout 300           | --timeout must be a number with a unit
          read -p none p211 --timeout 2min          | the timeout must be
          read -p none p211 --retries many          | from 0 to 100
          read -p none p211 --rts on                | high or low
          read -p none p211 --rts-after 1ms         | need --rts
          read -p none p211 --rts low --rts-before 1s | the delay before sending
          read -p tcp://127.0.0.1:1 p211 --rts high | needs a serial port
          set -p none p211                          | POINT=VALUE
          set -p none p211 preset1 5                | "preset1" is not POINT=VALUE
          set -p none p211 preset1=                 | is not POINT=VALUE
          set -p none p211 preset=5                 | its points are: count, preset1, preset2
          set -p none p211 count=5                  | count can only be read
          set -p none p211 preset1=1,000            | ambiguous
          set -p none p211,decimals=3 preset1=1,000 | ambiguous
          set -p none p211,decimals=1 preset1=12,55 | too fine
          set -p none p211 preset1=12.5             | too fine
          set -p none p211 preset1=1 preset1=2      | given twice
          set -p none p211 preset1=1 PRESET1=2      | given twice
          reset -p none c113@7                      | its actions are: restart
          reset -p none p211@1 p211@2               | p211@2
          watch -p none p211 --every often          | --every must be
          watch -p none p211 --every 25h            | at most 24h
          watch -p none p211 --count 0              | --count must be
          watch -p none p211 --format xml           | table, csv, jsonl
          watch -p none p211 p211                   | the same address
          scan -p none --from 0                     | from 1 to 255
          scan -p none --from 9 --to 8              | from 9 to 255
          scan -p none --baud 9600,                 | --baud must be
          peek -p none 240 148                      | hexadecimal after 0x
          peek -p none 0 0x148                      | ADDRESS must be
          peek -p none 240 0x148 251                | from 1 to 250
          peek -p none 240 0xFFFF 2                 | beyond 0xFFFF
          poke -p none 240 0xBB8 5000               | two hexadecimal digits
          poke -p none 240 0xBB8 00 5               | two hexadecimal digits
          emulate p211                              | exactly one of
          emulate p211 --tcp 0 -p none              | exactly one of
          emulate p211 c113 -p none                 | the same address
          emulate p212 -p none                      | p211
          emulate p211,rate=fast -p none            | rate
          emulate p211 --tcp 70000                  | from 0 to 65535
          emulate --pty p211@240 c113@7             | name the devices before --pty
          shell -p none missing.jsh                 | missing.jsh does not exist
          serve                                     | either a plant file or --demo
          serve plant.toml --demo                   | either a plant file or --demo
          serve missing.toml                        | missing.toml
          serve --demo --http-port 70000            | from 0 to 65535
          shell -p none --gap wide                  | --gap must be
          """)
  void wrongUsageIsOneMessageBeforeThePortIsOpened(String command, String cause) {
    Outcome outcome = host.run(command);

    assertThat(outcome.complaint(2)).contains(cause);
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void windowsPortNameElsewhereIsExplained() {
    assertThat(host.run("read --port com3 p211").complaint(1)).contains("belong to Windows");
  }

  @Test
  void withoutACommandTheHelpGoesToStandardError() {
    Outcome outcome = host.run("");

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(Commands.names());
    assertThat(outcome.out()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWhoseExamplesParse(String command) {
    List<String> examples =
        host.run(command + " --help").done().lines().stream()
            .filter(line -> line.startsWith("  modsys " + command))
            .toList();

    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      String[] words = example.replace("  modsys ", "").split(" >")[0].split(" ");
      assertThat(Commands.forArguments(words).parseArgs(words).unmatched()).isEmpty();
    }
  }

  @Test
  void helpListsTheInstalledModelsAndTheirOptions() {
    assertThat(host.run("read --help").done().out()).contains("p211[@1-255]", "c113[@1-255]");
    assertThat(host.run("emulate --help").done().out()).contains("Options of p211:", "rate=N");
  }

  @Test
  void portsListsWhatTheLibraryFindsOrSaysThatThereIsNone() {
    Outcome ports = host.run("ports").done();

    assertThat(ports.lines()).hasSameSizeAs(Bus.ports());
    assertThat(ports.err().contains("No serial port")).isEqualTo(ports.out().isEmpty());
  }

  static List<String> commands() {
    return Commands.names();
  }
}
