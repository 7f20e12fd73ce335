package io.github.modsys.emulators.wire;

import io.github.modsys.LineFormat;

/** An emulator as its line sees it. */
public interface WiredDevice {
  /** Returns what transcripts call it. */
  String name();

  /** Returns the format that it speaks now. */
  LineFormat format();

  /** Tells whether a frame is addressed to it. */
  boolean accepts(byte[] frame);

  /** Takes a frame that it accepts. */
  void receive(byte[] frame);
}
