package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.c113.C113;
import io.github.modsys.cli.command.DemoCommand;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmulateAndDemoTest {
  private final BenchHost host = new BenchHost();

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "rfc2217", "modbus-tcp"})
  void emulatorsAnswerOnTheLoopbackPortThatIsPrinted(String mode) {
    List<Integer> presets = new ArrayList<>();
    host.meanwhile =
        () -> {
          try (Bus bus = Bus.builder(host.lastLine()).timeout(Duration.ofSeconds(20)).open()) {
            presets.add(P211.on(bus, 5).preset1());
            presets.add(C113.on(bus, 7).preset());
          }
        };

    Outcome emulate =
        host.run("emulate p211@5,preset1=77 C113@7,preset=88 --" + mode + " 0 --trace").done();

    assertThat(presets).containsExactly(77, 88);
    assertThat(emulate.lines()).singleElement().asString().startsWith(mode + "://127.0.0.1:");
    assertThat(emulate.err()).contains("> 05 11", "< 07 03");
  }

  @Test
  void tcpPortThatIsTakenIsAFailure() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = String.valueOf(taken.getLocalPort());

      assertThat(host.run("emulate p211 --tcp 127.0.0.1:" + port).complaint(1)).contains(port);
    }
  }

  @Test
  @EnabledIf(ModsysProcess.HAS_PTYS)
  void linkNeverReplacesAFile(@TempDir Path folder) throws IOException {
    host.folder = folder;
    Files.writeString(folder.resolve("notes"), "mine");

    assertThat(host.run("emulate p211 --pty notes").complaint(1)).contains("exists already");
    assertThat(folder.resolve("notes")).hasContent("mine");
  }

  @Test
  void demoRunsOnAVirtualLineWhereThereIsNoPty() {
    Outcome demo = host.outcome(new DemoCommand().run(host, false)).done();

    assertThat(demo.out())
        .containsSubsequence(
            "share virtual line",
            "address 240: P211",
            "address   7: C113",
            "preset1 500",
            "count   0   relay1 open",
            "count 500   relay1 closed   speed 1200 rpm",
            "count 500 before the reset, 0 after",
            "count   0   relay1 open");
  }
}
