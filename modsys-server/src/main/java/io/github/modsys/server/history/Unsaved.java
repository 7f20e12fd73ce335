package io.github.modsys.server.history;

/** What waits to be written, from the least to the most urgent. */
enum Unsaved {
  NOTHING,

  /** Only time has passed. That is written once a minute, to spare the disk. */
  ONLY_TIME,

  /** Something was made or has happened. That is written within two seconds. */
  URGENT;

  Unsaved max(Unsaved other) {
    return compareTo(other) < 0 ? other : this;
  }
}
