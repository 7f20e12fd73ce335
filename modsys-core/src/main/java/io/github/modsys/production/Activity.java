package io.github.modsys.production;

/** What a machine is doing, as far as its count tells. */
public enum Activity {
  /** The count moves, or has stood still for less than {@link Production.Builder#stoppedAfter}. */
  RUNNING,
  /** The count is read, and has stood still for at least that time, apart from trembling. */
  STOPPED,
  /** The count is not read, or has not been read for long enough to tell. */
  UNKNOWN
}
