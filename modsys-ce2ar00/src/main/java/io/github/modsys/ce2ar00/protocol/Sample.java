package io.github.modsys.ce2ar00.protocol;

import org.jspecify.annotations.Nullable;

/** A reading's digits, the interval in which they were true, and the last change sent before. */
public record Sample(int digits, long notBefore, long notAfter, @Nullable CountChange lastChange) {
  /** A command that set the count if it arrived: its number, its digits, and when it was sent. */
  public record CountChange(long sequence, int digits, long sentAt) {}
}
