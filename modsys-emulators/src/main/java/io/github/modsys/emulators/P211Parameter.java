package io.github.modsys.emulators;

import java.math.BigDecimal;

/**
 * The 25 configuration parameters of a P211, in the order of its panel. Each takes the number that
 * an operator would key in, and a switch is 1 for yes and 0 for no.
 *
 * @see P211Config
 */
public enum P211Parameter {
  /** {@code USdi}: prescale with {@link #DIVIDER} rather than {@link #SCALE}. Factory 0. */
  USE_DIVIDER(1, "USdi", "0", "1", "0"),
  /** {@code eScL}: what one pulse adds, 0.00001 to 9.99999. Factory 1. */
  SCALE(2, "eScL", "0.00001", "9.99999", "1.00000"),
  /** {@code di}: how many pulses add one, 1 to 9999. Factory 1. */
  DIVIDER(3, "di", "1", "9999", "1"),
  /** {@code ndec}: decimals on the display, 0 to 5. Factory 0. */
  DECIMALS(4, "ndec", "0", "5", "0"),
  /**
   * {@code Func}: 0 one preset, 1 two, 2 two whose outputs exclude each other, 3 comparison, 4
   * output 2 at preset 1 less preset 2, 5 no presets. Factory 1.
   */
  FUNCTION(5, "Func", "0", "5", "1"),
  /** {@code FiLt}: the filter of RESET and INCAP, from 0 (32 ms) to 9 (1.2 s). Factory 1. */
  CONTROL_FILTER(6, "FiLt", "0", "9", "1"),
  /** {@code cont}: 0 A counts and B reverses, 1 quadrature, 2 A adds and B subtracts. Factory 0. */
  COUNTING_MODE(7, "cont", "0", "2", "0"),
  /** {@code FAct}: counts for each pulse in quadrature, 1 or 4. Factory 1. */
  QUADRATURE_FACTOR(8, "FAct", "1", "4", "1"),
  /** {@code incr}: count up from the tare rather than down from preset 1. Factory 1. */
  COUNT_UP(9, "incr", "0", "1", "1"),
  /** {@code SP c}: the filter of the counting inputs, 4 to 255 Hz or 0 for none. Factory 0. */
  COUNT_FILTER(10, "SP c", "0", "255", "0"),
  /** {@code PoL}: the inputs are PNP and count on activation, not NPN and on release. Factory 0. */
  PNP_INPUTS(11, "PoL", "0", "1", "0"),
  /** {@code treL}: seconds that output 1 stays on, up to 99.99, or 0 for no limit. Factory 0. */
  RELAY_TIME(12, "treL", "0.00", "99.99", "0.00"),
  /** {@code StPA}: do not count while output 1 is on. Factory 0. */
  STOP_WHILE_ON(13, "StPA", "0", "1", "0"),
  /** {@code rStA}: reset as output 1 turns on. Factory 0. */
  RESET_WHEN_ON(14, "rStA", "0", "1", "0"),
  /** {@code rStd}: reset as output 1 turns off. Factory 0. */
  RESET_WHEN_OFF(15, "rStd", "0", "1", "0"),
  /** {@code rStr}: reset at power-on. Factory 0. */
  RESET_AT_POWER_ON(16, "rStr", "0", "1", "0"),
  /** {@code dS r}: key R does not reset the count. Factory 0. */
  DISABLE_KEY_R(17, "dS r", "0", "1", "0"),
  /** {@code bLS2}: preset 2 is {@link #LOCKED_PRESET_2}, and the keys cannot edit it. Factory 0. */
  LOCK_PRESET_2(18, "bLS2", "0", "1", "0"),
  /** {@code SeL2}: preset 2 while it is locked, within the display's range. Factory 1000. */
  LOCKED_PRESET_2(19, "SeL2", "-99999", "999999", "1000"),
  /** {@code bAud}: 1200, 2400, 4800 or 9600. Factory 9600. */
  BAUD(20, "bAud", "1200", "9600", "9600"),
  /** {@code nAP}: the address on the line, 1 to 255. Factory 240. */
  ADDRESS(21, "nAP", "1", "255", "240"),
  /** {@code tArA}: what a reset loads when counting up, within the display's range. Factory 0. */
  TARE(22, "tArA", "-99999", "999999", "0"),
  /** {@code Cic}: the totaliser counts cycles rather than pulses. Factory 0. */
  TOTALISE_CYCLES(80, "Cic", "0", "1", "0"),
  /** {@code di t}: the totaliser's pulses are shown divided by 1 (0), 10 (1) or 100 (2). */
  TOTALISER_DIVIDER(81, "di t", "0", "2", "0"),
  /** {@code rtot}: key R can clear the totaliser. Factory 0. */
  KEY_R_CLEARS_TOTALISER(82, "rtot", "0", "1", "0");

  final BigDecimal min;
  final BigDecimal max;
  final BigDecimal factory;
  private final int number;
  private final String mnemonic;

  P211Parameter(int number, String mnemonic, String min, String max, String factory) {
    this.number = number;
    this.mnemonic = mnemonic;
    this.min = new BigDecimal(min);
    this.max = new BigDecimal(max);
    this.factory = new BigDecimal(factory);
  }

  /** Returns the number that the panel and the manual give this parameter. */
  public int number() {
    return number;
  }

  /** Returns the name that a six-digit panel shows, such as {@code tArA}. */
  public String mnemonic() {
    return mnemonic;
  }
}
