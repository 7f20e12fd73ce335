package io.github.modsys.benchmarks;

import io.github.modsys.Bus;
import io.github.modsys.ModSysException;
import io.github.modsys.Traffic;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Reads a count through a raw serial server that copies every reply to all its clients, while
 * another client keeps asking for the preset.
 */
public final class SecondMasterBenchmark {
  private static final byte[] READ_PRESET = HexFormat.of().parseHex("F0030BB80002532B");
  private static final int COUNT = 77;

  private final List<Socket> clients = new CopyOnWriteArrayList<>();
  private final Random random = new Random(1);
  private final String port;

  private SecondMasterBenchmark(Socket line, ServerSocket server) {
    this.port = "tcp://127.0.0.1:" + server.getLocalPort();
    background(() -> copy(line, clients));
    background(
        () -> {
          while (true) {
            Socket client = server.accept();
            client.setTcpNoDelay(true);
            clients.add(client);
            background(() -> copy(client, List.of(line)));
          }
        });
    background(
        () -> {
          while (true) {
            line.getOutputStream().write(READ_PRESET);
            Thread.sleep(100);
          }
        });
  }

  /** Prints how many reads were right, failed and wrong. */
  public static void main(String[] args) throws Exception {
    P211Emulator fake = new P211Emulator(240);
    fake.setCount(COUNT);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (Bench bench = Bench.realTime(1);
        Socket line =
            new Socket(loopback, URI.create(bench.line(fake).serveTcp(0).port()).getPort());
        ServerSocket server = new ServerSocket(0, 8, loopback)) {
      line.setTcpNoDelay(true);
      SecondMasterBenchmark benchmark = new SecondMasterBenchmark(line, server);
      System.out.println("| | right | errors | wrong |\n| --- | --- | --- | --- |");
      benchmark.read("20 buses, 30 reads each", 20, 30, false);
      benchmark.read("200 buses, one read each", 200, 1, false);
      benchmark.read("200 buses that look first, one read each", 200, 1, true);
    }
  }

  private void read(String what, int buses, int reads, boolean looksFirst)
      throws InterruptedException {
    int[] outcomes = new int[3];
    for (int i = 0; i < buses; i++) {
      try (Bus bus = Bus.open(port)) {
        for (int read = 0; read < reads; read++) {
          outcomes[outcome(bus, looksFirst)]++;
          Thread.sleep(50 + random.nextInt(100));
        }
      }
    }
    System.out.println(
        "| " + what + " | " + outcomes[0] + " | " + outcomes[1] + " | " + outcomes[2] + " |");
  }

  private static int outcome(Bus bus, boolean looksFirst) {
    try {
      if (looksFirst) {
        Traffic.on(bus).requireNoOtherMaster();
      }
      return P211.on(bus, 240).count() == COUNT ? 0 : 2;
    } catch (ModSysException e) {
      return 1;
    }
  }

  private static void copy(Socket from, List<Socket> to) throws IOException {
    byte[] bytes = new byte[256];
    for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
      for (Socket each : List.copyOf(to)) {
        try {
          each.getOutputStream().write(bytes, 0, count);
        } catch (IOException left) {
          to.remove(each);
        }
      }
    }
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private static void background(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                return; // Its socket has been closed.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
