package io.github.modsys.benchmarks.plantlife;

/** A machine with its counter, pulse by pulse, and what it has really made. Times are in ms. */
final class Plant {
  static final long CARD_LAP = 1 << 24;
  private static final int CARD_SAVES_EACH = 60_000;

  final Kind kind;

  /** In pulses a second. */
  final int topSpeed;

  long count;
  long preset;
  long amount;
  long pieces;

  /** Whether the piece in hand has reached its preset. */
  boolean relay;

  boolean powered = true;
  boolean keyHeld;

  /** A share of the top speed, which is negative while the web is pulled back. */
  double pace;

  /** What has happened since the last true reading. */
  Window window = new Window();

  private final long coast;
  private final int showsEach;
  private long coastLeft;
  private double partOfPulse;
  private long saved;
  private long shown;
  private long shownAmount;

  Plant(Kind kind, int topSpeed, long count, long preset, long coast, int showsEach) {
    this.kind = kind;
    this.topSpeed = topSpeed;
    this.count = count;
    this.preset = preset;
    this.coast = kind == Kind.WINDER ? coast : 0;
    this.showsEach = showsEach;
    saved = count;
    shown = count;
  }

  /** Returns the count that a reading gets. */
  long shown() {
    return kind == Kind.METER ? shown : count;
  }

  /** Returns the amount that the counter has shown by now. */
  long amount() {
    return kind == Kind.METER ? shownAmount : amount;
  }

  /** Works from one time to another. */
  void work(long from, long to) {
    if (!powered) {
      window.idle += to - from;
      return;
    }
    partOfPulse += Math.abs(pace) * topSpeed * (to - from) / 1000;
    for (; partOfPulse >= 1; partOfPulse--) {
      pulse(pace > 0 ? 1 : -1);
    }
    if (from / CARD_SAVES_EACH != to / CARD_SAVES_EACH) {
      saved = count;
    }
    if (from / showsEach != to / showsEach) {
      shown = count;
      shownAmount = amount;
    }
  }

  void pulse(int way) {
    if (relay && (kind != Kind.WINDER || (way > 0 && coastLeft == 0))) {
      return;
    }
    amount += way;
    coastLeft -= relay && way > 0 ? 1 : 0;
    window.pulse(way, keyHeld);
    if (keyHeld) {
      return;
    }
    count = kind == Kind.CARD ? (count + 1) % CARD_LAP : count + way;
    if (kind.makesPieces() && !relay && count >= preset) {
      pieces++;
      window.pieces++;
      relay = kind.waitsAtPreset();
      coastLeft = coast;
      count = relay ? count : 0;
    }
  }

  void reset(boolean announced) {
    // A winder's coast is lost unless a reading has shown that it passed its preset.
    window.reset(announced, relay && (kind != Kind.WINDER || window.pieces == 0));
    count = 0;
    saved = 0;
    relay = false;
  }

  void setPreset(long length) {
    window.presets++;
    preset = length;
  }

  /** Gives the power back. A card returns to its last save, and another counter loses so much. */
  void powerOn(long lost) {
    long before = count;
    if (kind == Kind.CARD) {
      count = saved;
    } else if (kind != Kind.METER) {
      count -= Math.min(lost, Math.max(0, count));
    }
    window.lost += Math.floorMod(before - count, CARD_LAP);
    powered = true;
  }
}
