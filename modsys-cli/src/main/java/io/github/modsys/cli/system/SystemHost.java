package io.github.modsys.cli.system;

import com.sun.jna.Function;
import io.github.modsys.Bus;
import java.io.BufferedOutputStream;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;

/** The real process. */
public final class SystemHost implements Host {
  public static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  private static final int STD_OUTPUT_HANDLE = -11;
  private static final int FILE_TYPE_PIPE = 3;

  /**
   * Makes standard output UTF-8 unless it is a terminal. Java would use the locale's encoding,
   * which may lack accents, and a TOML file must be UTF-8.
   */
  public static void writeFilesInUtf8() {
    // JDK 17 sets this property for a terminal, even where standard input is not one.
    if (System.getProperty("sun.stdout.encoding") == null && !isTerminal(1)) {
      OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
      System.setOut(new PrintStream(out, true, StandardCharsets.UTF_8));
    }
  }

  /** Returns this program's name and version. */
  public static String version() {
    String version = SystemHost.class.getPackage().getImplementationVersion();
    return "modsys " + (version == null ? "(not from a jar)" : version);
  }

  @Override
  public InputStream in() {
    return System.in;
  }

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
    if (WINDOWS) {
      return outIsPipeOnWindows();
    }
    // A failed write's message depends on the locale, so this tests for a position. A pipe has
    // none.
    try {
      return new FileOutputStream(FileDescriptor.out).getChannel().position() < 0;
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

  private static boolean outIsPipeOnWindows() {
    try {
      Function handle = Function.getFunction("kernel32", "GetStdHandle", Function.ALT_CONVENTION);
      Function type = Function.getFunction("kernel32", "GetFileType", Function.ALT_CONVENTION);
      Object out = handle.invokePointer(new Object[] {STD_OUTPUT_HANDLE});
      return type.invokeInt(new Object[] {out}) == FILE_TYPE_PIPE;
    } catch (LinkageError e) {
      return false; // On a full disk JNA cannot unpack itself.
    }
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
