package io.github.modsys.emulators.p211;

import java.math.BigDecimal;
import java.util.OptionalInt;

/** A number on the display, and its editing with the left and up keys. */
final class Digits {
  private final char[] places;
  private final int decimals;
  private final boolean signed;

  /** The blinking place, counted from the right, or -1 before editing begins. */
  private int cursor = -1;

  Digits(int value, int width, int decimals, boolean signed) {
    String digits = Integer.toString(Math.abs(value));
    this.places = ("0".repeat(width - digits.length()) + digits).toCharArray();
    this.decimals = decimals;
    this.signed = signed;
    if (value < 0) {
      places[0] = '-';
    }
  }

  /** Returns a number as a display of this many digits shows it, with no leading zeros. */
  static String show(long value, int decimals, int width) {
    // The point needs a digit before it, and a minus sign takes a digit's place.
    String text = BigDecimal.valueOf(value, decimals < width ? decimals : 0).toPlainString();
    return text.startsWith("-0.") && text.length() > width + 1 ? "-" + text.substring(2) : text;
  }

  void left() {
    cursor = (cursor + 1) % places.length;
  }

  void up() {
    if (isEditing()) {
      int index = places.length - 1 - cursor;
      String cycle = signed && index == 0 ? "0123456789-" : "0123456789";
      places[index] = cycle.charAt((cycle.indexOf(places[index]) + 1) % cycle.length());
    }
  }

  boolean isEditing() {
    return cursor >= 0;
  }

  int value() {
    return Integer.parseInt(new String(places));
  }

  /** Returns what a display of this width shows: if it is too narrow, the part with the cursor. */
  String text(int width) {
    if (!isEditing() && places.length <= width) {
      return show(value(), decimals, width);
    }
    int hidden = hiddenOnTheRight(width);
    int end = places.length - hidden;
    StringBuilder text = new StringBuilder();
    for (int i = Math.max(0, end - width); i < end; i++) {
      text.append(places[i]);
      if (decimals > 0 && i == places.length - 1 - decimals) {
        text.append('.');
      }
    }
    return text.toString();
  }

  OptionalInt blinking(int width) {
    return isEditing() ? OptionalInt.of(cursor - hiddenOnTheRight(width)) : OptionalInt.empty();
  }

  private int hiddenOnTheRight(int width) {
    return Math.max(0, (isEditing() ? cursor + 1 : places.length) - width);
  }
}
