package io.github.modsys.cli;

import io.github.modsys.Bus;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;

/** The real process. */
final class SystemHost implements Host {
  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  @Override
  public PrintStream out() {
    return System.out;
  }

  @Override
  public PrintStream err() {
    return System.err;
  }

  @Override
  public boolean outIsScreen() {
    // The old Windows console prints escape sequences as text. Windows Terminal obeys them.
    String term = System.getenv("TERM");
    boolean capable = term == null ? System.getenv("WT_SESSION") != null : !term.equals("dumb");
    return capable && isTerminal(1);
  }

  @Override
  public boolean errIsTerminal() {
    return isTerminal(2);
  }

  @Override
  public boolean outIsPipe() {
    // The words of a failed write depend on the locale, but only a pipe has no position.
    try {
      return WINDOWS || new FileOutputStream(FileDescriptor.out).getChannel().position() < 0;
    } catch (IOException e) {
      return true;
    }
  }

  @Override
  public ZoneId zone() {
    return ZoneId.systemDefault();
  }

  @Override
  public Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name));
  }

  @Override
  public Path file(String name) {
    return Path.of(name);
  }

  @Override
  public Bus.Builder bus(String port) {
    return Bus.builder(port);
  }

  @Override
  public void onStop(Runnable action) {
    StopSignals.handle(action);
  }

  @Override
  public void await(CountDownLatch end) throws InterruptedException {
    end.await();
  }

  private static boolean isTerminal(int descriptor) {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return target.matches("/dev/(pts/|tty|console).*");
    } catch (IOException notLinux) {
      return hasConsole();
    }
  }

  @SuppressWarnings("SystemConsoleNull") // It can be null before JDK 22, and again from 25.
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      // JDK 22 to 24 give a console even when the streams are redirected.
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }
}
