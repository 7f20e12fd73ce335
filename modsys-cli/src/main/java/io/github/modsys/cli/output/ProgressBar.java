package io.github.modsys.cli.output;

import java.io.PrintStream;

/** A line that is redrawn on a terminal. It prints nothing into a file or a pipe. */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintStream terminal;
  private final boolean visible;
  private String shown = "";

  public ProgressBar(PrintStream terminal, boolean visible) {
    this.terminal = terminal;
    this.visible = visible;
  }

  public void show(int done, int total, String words) {
    int filled = WIDTH * done / total;
    String percent = ReadingText.right(100 * done / total + "%", 4);
    draw("[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + percent + "  " + words);
  }

  /** Makes room for a line of output. */
  public void erase() {
    if (!shown.isEmpty()) {
      shown += "^C"; // Also erases the ^C that a terminal shows for Ctrl-C.
      draw("");
    }
  }

  @Override
  public void close() {
    erase();
  }

  // A carriage return and spaces work on every terminal. Escape sequences do not.
  private void draw(String line) {
    if (visible && !line.equals(shown)) {
      terminal.print("\r" + ReadingText.left(line, shown.length()) + (line.isEmpty() ? "\r" : ""));
      terminal.flush();
      shown = line;
    }
  }
}
