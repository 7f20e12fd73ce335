package io.github.modsys.server.text;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.regex.Pattern;

/** The two forms of CSV that spreadsheets read, depending on their locale. */
public enum Csv {
  DECIMAL_POINT(",", '.'),
  DECIMAL_COMMA(";", ',');

  private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}");
  private static final Pattern FORMULA = Pattern.compile("(^|[;,])(?=[ \"]*[-=+@])");
  private static final Pattern PLAIN = Pattern.compile("[^,;\"]*");

  private final String separator;
  private final char mark;

  Csv(String separator, char mark) {
    this.separator = separator;
    this.mark = mark;
  }

  /**
   * Returns a cell that a spreadsheet takes for text and never for a formula, whether its locale
   * splits rows at commas or at semicolons.
   */
  public static String text(String words) {
    String safe = FORMULA.matcher(CONTROL.matcher(words).replaceAll(" ")).replaceAll("$1'");
    return PLAIN.matcher(safe).matches() ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }

  public String number(BigDecimal number) {
    return number.toPlainString().replace('.', mark);
  }

  public String row(Collection<String> cells) {
    return String.join(separator, cells) + System.lineSeparator();
  }
}
