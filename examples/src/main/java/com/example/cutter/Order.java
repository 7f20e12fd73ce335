package com.example.cutter;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pieces to cut, such as {@code 3x2.50 2x1.75}: three of 2.50 m, and then two of 1.75 m. */
final class Order {
  private static final Pattern ITEM = Pattern.compile("([1-9]\\d{0,3})x(\\d{1,3}(\\.\\d{1,2})?)");
  private static final BigDecimal SHORTEST = new BigDecimal("0.10");

  private final List<String> items = new ArrayList<>();
  private final List<BigDecimal> lengths = new ArrayList<>();

  Order(List<String> words) {
    for (String word : words) {
      Matcher item = ITEM.matcher(word);
      if (!item.matches() || new BigDecimal(item.group(2)).compareTo(SHORTEST) < 0) {
        throw new IllegalArgumentException(
            "\"%s\" is not 1 to 9999 pieces of 0.10 to 999.99 m, such as 3x2.50".formatted(word));
      }
      int pieces = Integer.parseInt(item.group(1));
      BigDecimal metres = new BigDecimal(item.group(2)).setScale(2);
      items.add(pieces + "x" + metres);
      lengths.addAll(Collections.nCopies(pieces, metres));
    }
  }

  int pieces() {
    return lengths.size();
  }

  /** Returns the metres of a piece. The first piece has the index 0. */
  BigDecimal length(int index) {
    return lengths.get(index);
  }

  @Override
  public String toString() {
    return String.join(" ", items);
  }
}
