package io.github.modsys.emulators.wire;

import java.util.Locale;

/** What can go wrong on a line. The method of the same name in {@code Fault} describes each. */
public enum FaultKind {
  ECHO,
  CUT_ECHO,
  JUNK_BEFORE,
  STRAY_ZERO_BEFORE,
  STRAY_FF_AFTER,
  REPLY_IN_PIECES,
  FOREIGN_FRAME_FIRST,
  FLIPPED_BIT,
  CUT_REPLY,
  LOST_REPLY,
  LOST_REQUEST,
  WRONG_LENGTH,
  DOUBLED_REPLY,
  EXCEPTION_REPLY,
  NOISE,
  ENDLESS_BYTES,
  UNPLUGGED,
  VANISHED_PEER,
  DEAF_AFTER_REPLY,
  DEAF_AFTER_OPENING,
  LATE_REPLY,
  BATCHED_BYTES,
  INTERRUPTED_CALL,
  KILLED_PROCESS;

  /** Returns what transcripts call the fault. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
