package io.github.modsys.rtu;

/** What the code in a Modbus exception reply means. */
public final class ExceptionCode {
  /** The bit that an exception reply adds to its function. */
  public static final int FLAG = 0x80;

  public static final int UNKNOWN_FUNCTION = 1;
  public static final int NO_SUCH_ADDRESS = 2;

  static final int FAILURE = 4;
  static final int STILL_WORKING = 5;
  static final int BUSY = 6;

  private ExceptionCode() {}

  /** Returns the code with its standard meaning. */
  public static String describe(int code) {
    String meaning =
        switch (code) {
          case UNKNOWN_FUNCTION -> "unknown function";
          case NO_SUCH_ADDRESS -> "no such address in its memory";
          case 3 -> "value not allowed";
          case FAILURE -> "device failure";
          case STILL_WORKING -> "accepted, but not done yet";
          case BUSY -> "busy";
          default -> isGatewaySilence(code) ? "a gateway got no reply" : "no standard meaning";
        };
    return "exception " + code + ", " + meaning;
  }

  /** Tells whether gateways give this code too: after a damaged reply, or when they are busy. */
  static boolean isAlsoUsedByGateways(int code) {
    return code == FAILURE || code == BUSY;
  }

  /** Tells whether a gateway speaks, and not the device, whose reply may still come. */
  static boolean isGatewaySilence(int code) {
    return code == 0x0A || code == 0x0B;
  }
}
