package io.github.modsys.cli;

/** The exit statuses. */
final class Exit {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int USAGE = 2;

  /** What a shell reports for a program that Ctrl-C cut short. */
  static final int INTERRUPTED = 130;

  private Exit() {}
}
