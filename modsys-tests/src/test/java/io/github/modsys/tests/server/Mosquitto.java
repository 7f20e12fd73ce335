package io.github.modsys.tests.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A real broker on loopback. Its own command-line clients are the witnesses of what it holds. */
final class Mosquitto implements AutoCloseable {
  private final Path folder;
  private final int port;
  private final List<Process> processes = new ArrayList<>();
  private final List<String> login = new ArrayList<>();
  private Process broker;

  Mosquitto(Path folder) throws IOException {
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    configure("allow_anonymous true");
  }

  /** Demands TLS, with a certificate for 127.0.0.1 alone in broker.pem, and the user "plant". */
  void secure(String password, String accessRules) throws Exception {
    makeCertificate("broker");
    run("mosquitto_passwd", "-c", "-b", "passwords", "plant", password);
    run("mosquitto_passwd", "-b", "passwords", "witness", "witness");
    Files.writeString(
        folder.resolve("acl"), "user witness\ntopic #\nuser plant\n" + accessRules + "\n");
    configure("certfile broker.pem\nkeyfile broker.key\npassword_file passwords\nacl_file acl");
    login.addAll(List.of("--cafile", "broker.pem", "-u", "witness", "-P", "witness"));
  }

  void makeCertificate(String name) throws Exception {
    run(
        ("openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=%1$s -addext subjectAltName=IP:127.0.0.1"
                + " -keyout %1$s.key -out %1$s.pem")
            .formatted(name)
            .split(" "));
  }

  int port() {
    return port;
  }

  void start() throws Exception {
    Path log = Files.createTempFile(folder, "broker", ".log");
    broker = launch(log, List.of("mosquitto", "-c", "mosquitto.conf"));
    eventually(() -> assertThat(log).content().contains(" running"));
  }

  /** Ends the broker, which forgets all that it had retained. */
  void stop() throws InterruptedException {
    broker.destroyForcibly().waitFor();
  }

  void publish(String topic, String message, String... options) throws Exception {
    Files.writeString(folder.resolve("message"), message);
    List<String> command = client("mosquitto_pub", "-q", "1", "-t", topic, "-f", "message");
    command.addAll(List.of(options));
    run(command.toArray(String[]::new));
  }

  /** Returns what a new subscriber is given as retained, in lines of a topic and its message. */
  String retained(String filter) throws Exception {
    Path out = Files.createTempFile(folder, "retained", ".txt");
    launch(
            out,
            client("mosquitto_sub", "-t", filter, "-v", "--retained-only", "-C", "1", "-W", "1"))
        .waitFor();
    return Files.readString(out).replace("Timed out", "").strip();
  }

  /**
   * Subscribes, and returns the file that gains a line for each message: its topic and its text.
   */
  Path watch(String filter, String... options) throws Exception {
    Path out = Files.createTempFile(folder, "watch", ".txt");
    List<String> command = client("mosquitto_sub", "-t", filter, "-t", "ready", "-v");
    command.addAll(List.of(options));
    launch(out, command);
    eventually(
        () -> {
          publish("ready", "yes", "-q", "0");
          assertThat(out).content(UTF_8).contains("ready yes");
        });
    return out;
  }

  /** Starts a program that ends, at the latest, with this broker's test. */
  Process launch(Path output, List<String> command) throws IOException {
    List<String> found = new ArrayList<>(command);
    found.set(0, find(command.get(0)));
    Process process =
        new ProcessBuilder(found)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    processes.add(process);
    return process;
  }

  @Override
  public void close() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  interface Check {
    void run() throws Exception;
  }

  static void eventually(Check check) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
    while (true) {
      try {
        check.run();
        return;
      } catch (AssertionError e) {
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
        Thread.sleep(100);
      }
    }
  }

  void configure(String lines) throws IOException {
    Files.writeString(
        folder.resolve("mosquitto.conf"),
        "user %s\nlistener %s 127.0.0.1\n%s\n"
            .formatted(System.getProperty("user.name"), port, lines));
  }

  private List<String> client(String program, String... options) {
    List<String> command =
        new ArrayList<>(List.of(program, "-h", "127.0.0.1", "-p", String.valueOf(port)));
    command.addAll(login);
    command.addAll(List.of(options));
    return command;
  }

  private void run(String... command) throws Exception {
    Path out = folder.resolve("output");
    assertThat(launch(out, List.of(command)).waitFor()).as(Files.readString(out)).isZero();
  }

  private static String find(String program) {
    return Stream.concat(
            Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
        .map(each -> Path.of(each).resolve(program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"))
        .toString();
  }
}
