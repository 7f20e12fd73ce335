package io.github.modsys.production;

/** The pieces and pulses that are certain, and how many more of each there may have been. */
record Made(long pieces, long morePieces, long pulses, long morePulses) {
  static final Made NOTHING = new Made(0, 0, 0, 0);

  static Made read(Fields fields) {
    return new Made(fields.unsigned(), fields.unsigned(), fields.signed(), fields.unsigned());
  }

  Made plus(Made other) {
    return new Made(
        pieces + other.pieces,
        morePieces + other.morePieces,
        pulses + other.pulses,
        morePulses + other.morePulses);
  }

  Made plusPulses(long more) {
    return new Made(pieces, morePieces, pulses + more, morePulses);
  }

  /** Returns the narrowest bounds that hold both. */
  Made or(Made other) {
    long leastPieces = Math.min(pieces, other.pieces);
    long leastPulses = Math.min(pulses, other.pulses);
    return new Made(
        leastPieces,
        Math.max(pieces + morePieces, other.pieces + other.morePieces) - leastPieces,
        leastPulses,
        Math.max(pulses + morePulses, other.pulses + other.morePulses) - leastPulses);
  }

  boolean isExact() {
    return morePieces == 0 && morePulses == 0;
  }

  @Override
  public String toString() {
    return Fields.join(pieces, morePieces, pulses, morePulses);
  }
}
