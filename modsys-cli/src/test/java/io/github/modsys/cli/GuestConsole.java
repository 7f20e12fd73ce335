package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.SystemHost;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.HexFormat;

/**
 * Runs inside {@link LinuxGuest}. It takes modsys commands from the console and runs them all in
 * one JVM, since an emulated processor is slow to start one. An empty line interrupts a command.
 */
final class GuestConsole {
  private GuestConsole() {}

  public static void main(String[] arguments) throws IOException {
    BufferedReader console = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Thread command = new Thread();
    System.out.println("ready");
    for (String line = console.readLine(); line != null; line = console.readLine()) {
      String[] words = line.split(" ");
      command.interrupt();
      if (!line.isEmpty()) {
        command = new Thread(() -> System.out.println("status " + run(words)));
        command.start();
      }
    }
  }

  private static int run(String[] words) {
    try {
      return words[0].equals("read-after-break")
          ? readAfterBreak(words[1], HexFormat.of().parseHex(words[2]), Integer.parseInt(words[3]))
          : Main.run(new SystemHost(), words);
    } catch (IOException | InterruptedException | RuntimeException e) {
      System.out.println(e);
      return Exit.FAILED;
    }
  }

  /** Sends a request, and leaves the whole reply unread until something else has happened to it. */
  private static int readAfterBreak(String port, byte[] request, int replyLength)
      throws IOException, InterruptedException {
    try (Link link = Link.to(port);
        FileInputStream unread = new FileInputStream(port)) {
      link.open();
      link.setFormat(LineFormat.of(9600, LineFormat.Parity.ODD));
      link.write(request);
      while (unread.available() < replyLength) {
        Thread.sleep(20);
      }
      System.out.println("the reply waits");
      while (unread.available() == replyLength) {
        Thread.sleep(20);
      }
      byte[] heard = new byte[256];
      int count = link.read(heard, link.nanoTime());
      System.out.println("heard " + HexFormat.of().formatHex(heard, 0, count));
      return Exit.DONE;
    }
  }
}
