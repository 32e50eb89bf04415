package org.fenchel.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as the page prints them: to three digits, in any locale. */
public final class Figures {
  private Figures() {}

  public static String rounded(double value) {
    BigDecimal digits = new BigDecimal(value, new MathContext(3));
    return digits.setScale(digits.scale() + 3 - digits.precision()).toPlainString();
  }

  public static String seconds(double value) {
    if (value < 1e-3) {
      return rounded(value * 1e6) + " µs";
    }
    return value < 1 ? rounded(value * 1e3) + " ms" : rounded(value) + " s";
  }

  public static String megabytes(double bytes) {
    return count(Math.round(bytes / (1 << 20))) + " MB";
  }

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  public static String small(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  /** Prints a ratio below 10 with two decimals. */
  public static String ratio(double value) {
    return (value < 10 ? String.format(Locale.ROOT, "%.2f", value) : rounded(value)) + "×";
  }
}
