package io.github.modsys.tests.links;

import static org.assertj.core.api.Assertions.assertThat;

import com.fazecast.jSerialComm.SerialPortThreadFactory;
import io.github.modsys.Bus;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Other code, such as j2mod, may begin to use jSerialComm at the same moment as the first bus. */
class SharedSerialLibraryTest {
  private static final int OTHER_THREAD_RAN = 7;

  @Test
  void anotherThreadIsNotBlockedWhileTheLibraryLoads() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process program = new ProcessBuilder(java, "-cp", classes, FirstUse.class.getName()).start();
    try {
      assertThat(program.waitFor()).isEqualTo(OTHER_THREAD_RAN);
    } finally {
      program.destroyForcibly();
    }
  }

  /** In the middle of the loading, another thread does what jSerialComm does as it starts. */
  static final class FirstUse {
    public static void main(String[] args) {
      AtomicBoolean begun = new AtomicBoolean();
      SerialPortThreadFactory.set(
          task -> {
            if (!begun.getAndSet(true)) {
              CompletableFuture.runAsync(() -> SerialPortThreadFactory.get().newThread(task))
                  .join();
            }
            return new Thread(task);
          });
      Bus.ports();
      System.exit(begun.get() ? OTHER_THREAD_RAN : 0);
    }
  }
}
