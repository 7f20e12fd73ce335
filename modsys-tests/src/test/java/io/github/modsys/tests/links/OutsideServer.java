package io.github.modsys.tests.links;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A program that is not ours, listening on a free port of 127.0.0.1. */
final class OutsideServer {
  final int port;
  private final Path log;
  private Process process;

  OutsideServer(Path folder) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    log = folder.resolve("server.log");
  }

  /** Returns the name of its port in a mode, such as {@code tcp}. */
  String as(String mode) {
    return mode + "://127.0.0.1:" + port;
  }

  void start(String... command) throws IOException, InterruptedException {
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    for (int waits = 0; !isListening(); waits++) {
      if (process.waitFor(50, TimeUnit.MILLISECONDS) || waits > 1200) {
        throw new AssertionError(command[0] + " does not listen: " + output());
      }
    }
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  void stop() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }

  /** Asks the kernel, since a trial connection would take the server's one place for a client. */
  private boolean isListening() throws IOException {
    String listening = " 0100007F:%04X 00000000:0000 0A ".formatted(port);
    return Files.readString(Path.of("/proc/net/tcp")).contains(listening);
  }
}
