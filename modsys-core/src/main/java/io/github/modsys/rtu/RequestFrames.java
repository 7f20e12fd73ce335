package io.github.modsys.rtu;

/** Recognises the requests of any Modbus RTU master, in the standard and the ModSystems dialect. */
public final class RequestFrames {
  private static final int MOST_BITS = 2_000;
  private static final int MOST_REGISTERS = 125;

  private RequestFrames() {}

  /** Tells whether the function reads coils, inputs or registers. */
  public static boolean isRead(int function) {
    return function >= 0x01 && function <= 0x04;
  }

  /**
   * Returns the length of the request that starts at {@code at}, or 0 if none can. While too little
   * of it is there to tell, the result reaches beyond {@code end}. The checksum is not tested.
   */
  public static int lengthAt(byte[] bytes, int at, int end) {
    int there = end - at;
    if (there < 2) {
      return 2;
    }
    int quantity = there < 6 ? 1 : (bytes[at + 4] & 0xFF) << 8 | (bytes[at + 5] & 0xFF);
    return switch (bytes[at + 1]) {
      case 0x01, 0x02 -> quantity >= 1 && quantity <= MOST_BITS ? 8 : 0;
      case 0x03, 0x04 -> quantity >= 1 && quantity <= MOST_REGISTERS ? 8 : 0;
      case 0x05, 0x06, 0x08, 0x7E -> 8;
      case 0x07, 0x0B, 0x0C, 0x11 -> 4;
      case 0x0F -> quantity <= MOST_BITS ? 9 + (quantity + 7) / 8 : 0;
      // Its byte count does not give the length, since a ModSystems write may have an odd one.
      case 0x10 -> quantity <= MOST_REGISTERS ? 9 + 2 * quantity : 0;
      case 0x16 -> 10;
      case 0x17 -> there < 11 ? 13 : 13 + (bytes[at + 10] & 0xFF);
      default -> 0;
    };
  }
}
