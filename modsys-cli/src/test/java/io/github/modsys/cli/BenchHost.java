package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.Bus;
import io.github.modsys.cli.system.Host;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Part;
import io.github.modsys.emulators.VirtualLine;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;

/** Runs commands in this process and in virtual time. The port named {@code line} is emulated. */
final class BenchHost implements Host {
  InputStream typed = InputStream.nullInputStream();
  final Bench bench = new Bench();
  final VirtualLine line;
  final Map<String, String> environment = new HashMap<>();
  String portName = "line";
  Path folder = Path.of("");
  boolean terminal;

  /** How long a command that waits is left to run before Ctrl-C. */
  Duration patience = Duration.ofMinutes(1);

  /** Runs once when a command begins to wait. */
  Runnable meanwhile = () -> {};

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final PrintStream outStream = new PrintStream(out, true, UTF_8);
  private final PrintStream errStream = new PrintStream(err, true, UTF_8);
  private Runnable stop = () -> {};

  BenchHost(Emulator... devices) {
    line = bench.line(devices);
  }

  /** Runs a command whose words are separated by single spaces. */
  Outcome run(String words) {
    return run(words.isEmpty() ? new String[0] : words.split(" "));
  }

  Outcome run(String[] arguments) {
    out.reset();
    err.reset();
    return outcome(Main.run(this, arguments));
  }

  Outcome outcome(int status) {
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the last line of standard output so far. */
  String lastLine() {
    return out.toString(UTF_8).lines().reduce((earlier, later) -> later).orElseThrow();
  }

  void pressCtrlC() {
    stop.run();
  }

  /** Has something happen after so many milliseconds, even in the middle of an exchange. */
  void after(long millis, Runnable event) {
    bench.add(new Timer()).after(millis, event);
  }

  @Override
  public InputStream in() {
    return typed;
  }

  @Override
  public PrintStream out() {
    return outStream;
  }

  @Override
  public PrintStream err() {
    return errStream;
  }

  @Override
  public boolean outIsScreen() {
    return terminal;
  }

  @Override
  public boolean errIsTerminal() {
    return terminal;
  }

  @Override
  public boolean outIsPipe() {
    return !terminal;
  }

  @Override
  public ZoneId zone() {
    return ZoneId.of("Europe/Madrid");
  }

  @Override
  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name));
  }

  @Override
  public Path file(String name) {
    return folder.resolve(name);
  }

  @Override
  public Bus.Builder bus(String port) {
    return port.equals(portName) ? Bus.builder(line) : Bus.builder(port);
  }

  @Override
  public void onStop(Runnable action) {
    stop = action;
  }

  @Override
  public void await(CountDownLatch end) {
    meanwhile.run();
    Duration limit = bench.elapsed().plus(patience);
    while (end.getCount() > 0) {
      if (bench.elapsed().compareTo(limit) >= 0) {
        pressCtrlC();
        if (end.getCount() > 0) {
          throw new AssertionError("Ctrl-C did not end the command");
        }
      }
      bench.advance(Duration.ofMillis(10));
    }
  }

  private static final class Timer extends Part {
    void after(long millis, Runnable event) {
      timeline().run(() -> timeline().at(timeline().now() + millis * 1_000_000, event));
    }
  }
}
