package io.github.modsys.tests.calls;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A failed read names what its caller asked for, and not the registers that this needs. */
class FailedReadMessageTest {
  private final Bus bus = Bus.over(new Bench().line());

  @Test
  void aDriverNamesThePointsOrTheMethod() {
    Device counter = Device.on(bus, "p211@240");
    assertFailsAs("read count", () -> counter.read("count"));
    assertFailsAs(
        "read count, preset1, relay1, inhibit",
        () -> counter.read("count", "preset1", "relay1", "inhibit"));
    assertFailsAs("read all points", counter::read);
    assertFailsAs("read status", P211.on(bus, 240)::status);
    assertFailsAs("read snapshot", P211.on(bus, 240)::snapshot);
    assertFailsAs("read status", C113.on(bus, 7)::status);
  }

  @Test
  void aRegisterMapNamesThePoints(@TempDir Path folder) throws IOException {
    Path map =
        Files.writeString(
            folder.resolve("meter.toml"),
            """
            version = 1
            points.volts = { holding = 0, type = "uint16" }
            points.amperes = { holding = 1, type = "uint16" }
            points.watts = { holding = 2, type = "uint16" }
            """);
    Device meter = Device.on(bus, "modbus@1,map=" + map);
    assertFailsAs("read volts, watts", () -> meter.read("volts", "watts"));
    assertFailsAs("read all points", meter::read);
  }

  private static void assertFailsAs(String operation, ThrowingCallable call) {
    assertThatThrownBy(call).hasMessageContaining("did not answer \"" + operation + "\"");
  }
}
