package io.github.modsys.tests.links;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.NativeLibrary;
import io.github.modsys.Bus;
import io.github.modsys.DirectionControl;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The real jSerialComm on a pseudo-terminal whose other side nobody reads. */
@EnabledOnOs(OS.LINUX)
class PtyLimitsTest {
  private static final int O_RDWR_NOCTTY = 0x102;

  private final NativeLibrary c = NativeLibrary.getInstance("c");
  private final Object[] master = {
    c.getFunction("posix_openpt").invokeInt(new Object[] {O_RDWR_NOCTTY})
  };
  private final String pty = c.getFunction("ptsname").invokeString(master, false);

  @BeforeEach
  void unlock() {
    c.getFunction("unlockpt").invokeInt(master);
  }

  @AfterEach
  void close() {
    c.getFunction("close").invokeInt(master);
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void writingToAPortThatNobodyDrainsEndsInAnError() {
    try (Link link = Link.to(pty)) {
      link.open();
      assertThatThrownBy(
              () -> {
                for (int frames = 0; frames < 10_000; frames++) {
                  link.write(new byte[100]);
                }
              })
          .isInstanceOf(PortException.class)
          .hasMessageContaining("has stopped sending");
    }
  }

  @Test
  void directionControlIsRefusedByADriverThatHasNone() {
    Bus.Builder builder =
        Bus.builder(pty).directionControl(new DirectionControl(true, Duration.ZERO, Duration.ZERO));

    assertThatThrownBy(builder::open)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("its driver has no RS-485 mode");
  }
}
