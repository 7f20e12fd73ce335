package io.github.modsys.server.history;

/** Why the history's file does not hold what it should, in a word for programs and in English. */
record Trouble(Cause cause, String message) {
  /** In lower case, since that is how JSON names them. */
  enum Cause {
    cannot_write,
    replaced,
    overwritten,
    held_by_reader
  }
}
