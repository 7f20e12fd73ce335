package io.github.modsys.tests.calls;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.modsys.Bus;
import io.github.modsys.ModSysException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.Transcript;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real programs end in the middle of their resets, over a pty and over TCP. */
class KeyAtExitTest {
  private final P211Emulator fake = new P211Emulator(240);
  private final Bench bench = Bench.realTime(1);
  private final VirtualLine line = bench.line(fake);
  private Process program;

  @AfterEach
  void end() {
    if (program != null) {
      program.destroyForcibly();
    }
    bench.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePressUnderWayIsReleasedAndNoOtherStartsWhileASlowHookRuns(boolean pty) throws Exception {
    CountDownLatch pressed = new CountDownLatch(1);
    line.listen(
        entry -> {
          if (entry.kind() == Transcript.Kind.REQUEST && entry.bytes()[1] == 0x16) {
            pressed.countDown();
          }
        });
    launch(ResetsInALoop.class, pty);
    pressed.await();
    program.destroy();
    program.waitFor();
    assertThat(fake.resets()).isPositive();
    assertThat(fake.isKeyRHeld()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aListenerMayEndTheProgram(boolean pty) throws Exception {
    launch(ExitsInAListener.class, pty);
    assertThat(program.waitFor()).isEqualTo(7);
    assertThat(fake.resets()).isEqualTo(1);
    assertThat(fake.isKeyRHeld()).isFalse();
  }

  private void launch(Class<?> main, boolean pty) throws IOException {
    assumeTrue(!pty || ServedLine.systemHasPtys());
    String port = (pty ? line.servePty() : line.serveTcp(0)).port();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    program =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), main.getName(), port)
            .start();
  }

  static final class ResetsInALoop {
    public static void main(String[] args) {
      // It ends in the middle of the press that would follow the one under way.
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> LockSupport.parkNanos(ofMillis(1_600).toNanos())));
      Bus bus = Bus.builder(args[0]).timeout(ofSeconds(10)).open();
      P211 counter = P211.builder(bus, 240).keyHold(ofSeconds(1)).build();
      while (true) {
        try {
          counter.reset();
        } catch (ModSysException e) {
          LockSupport.parkNanos(ofMillis(10).toNanos());
        }
      }
    }
  }

  static final class ExitsInAListener {
    public static void main(String[] args) {
      Bus bus = Bus.builder(args[0]).timeout(ofSeconds(10)).open();
      bus.addListener(
          frame -> {
            if (frame.hex().startsWith("F0 16")) {
              System.exit(7);
            }
          });
      P211.on(bus, 240).reset();
    }
  }
}
