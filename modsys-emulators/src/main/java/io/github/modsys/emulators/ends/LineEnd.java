package io.github.modsys.emulators.ends;

/**
 * A port on which other programs reach a line. The constructor opens it, so starting cannot fail.
 */
public interface LineEnd {
  /** Returns the name that a client opens. */
  String port();

  /** Starts its threads. */
  void start();

  /** Ends its threads, and frees the port. */
  void stop();
}
