package io.github.modsys.cli.system;

import io.github.modsys.Bus;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;

/** The process that a command runs in. Tests replace it, to run commands in virtual time. */
public interface Host {
  /** Standard input, for a person's answers or a script. */
  InputStream in();

  /** Standard output, for results. */
  PrintStream out();

  /** Standard error, for everything else. */
  PrintStream err();

  /** Tells whether standard output is a terminal that can move its cursor. */
  boolean outIsScreen();

  /** Tells whether standard error is a terminal. */
  boolean errIsTerminal();

  /** Tells whether standard output is a pipe. It is no failure if its reader closes it. */
  boolean outIsPipe();

  ZoneId zone();

  /** Returns an environment variable, if it is set. */
  Optional<String> variable(String name);

  /** Returns the server's token, if the environment gives one. */
  default Optional<String> token() {
    return variable("MODSYS_TOKEN");
  }

  /** Returns the path for a file name on the command line. */
  Path file(String name);

  /** Begins a bus on the port of this name. */
  Bus.Builder bus(String port);

  /** Makes Ctrl-C and SIGTERM run this action, and not end the process. */
  void onStop(Runnable action);

  /** Waits while other threads do a command's work. */
  void await(CountDownLatch end) throws InterruptedException;
}
