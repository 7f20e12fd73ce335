package io.github.modsys.benchmarks.plantlife;

import java.util.ArrayList;
import java.util.List;

/** What really happened between two true readings. */
final class Window {
  /** A reading, with the ms at which its poll began and ended. */
  record Seen(long start, long end, long count, long preset) {}

  final List<Seen> wrongReadings = new ArrayList<>();

  long forward;
  long backward;
  long uncounted;
  long pieces;
  long lost;

  /** The ms without power, if the program has said that nothing is made in them. */
  long idle;

  int presets;
  int resets;
  int secretResets;

  /** Whether the count had moved when it was reset, other than to stand exactly at its preset. */
  boolean movedBeforeReset;

  boolean onlyResetAtPreset = true;
  boolean unread;
  boolean keyShown;
  boolean rebooted;

  void pulse(int way, boolean keyHeld) {
    forward += way > 0 ? 1 : 0;
    backward += way < 0 ? 1 : 0;
    uncounted += keyHeld ? 1 : 0;
  }

  void reset(boolean announced, boolean atPreset) {
    resets++;
    secretResets += announced ? 0 : 1;
    movedBeforeReset |= forward + backward > 0;
    onlyResetAtPreset &= atPreset;
  }
}
