package io.github.modsys.cli.output;

import io.github.modsys.Reading;

/** A way of showing readings as they come. */
public interface ReadingView {
  /** Returns the text to print before the first reading. */
  default String begin() {
    return "";
  }

  /** Returns the text to print for a reading, with the ends of its lines. */
  String show(Reading reading);
}
