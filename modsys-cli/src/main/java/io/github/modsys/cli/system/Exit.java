package io.github.modsys.cli.system;

/** The exit statuses. */
public final class Exit {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int USAGE = 2;

  /** The status that a shell reports for a program that Ctrl-C ended. */
  public static final int INTERRUPTED = 130;

  private Exit() {}
}
