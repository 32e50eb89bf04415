package org.fenchel.io.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as C's {@code printf} spells them, for output that must match a peer's. */
public final class PrintfNumbers {
  private static final int QUICK_DIGITS = 9;

  private PrintfNumbers() {}

  /** Returns what {@code %.<digits>g} prints. */
  public static String general(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      String sign = value < 0 || 1 / value < 0 ? "-" : "";
      return Double.isNaN(value) ? "nan" : sign + (value == 0 ? "0" : "inf");
    }
    double magnitude = Math.abs(value);
    int shift = digits - 1 - (int) Math.floor(Math.log10(magnitude));
    if (digits <= QUICK_DIGITS && shift >= 0 && shift < DecimalScanner.POWERS_OF_TEN.length) {
      // The product is off by less than 1e-7, which matters only next to a tie.
      double scaled = magnitude * DecimalScanner.POWERS_OF_TEN[shift];
      double rounded = Math.rint(scaled);
      if (Math.abs(scaled - rounded) < 0.4999) {
        return spell(value < 0, Long.toString((long) rounded), shift, digits);
      }
    }
    BigDecimal exact = new BigDecimal(magnitude, new MathContext(digits, RoundingMode.HALF_EVEN));
    return spell(value < 0, exact.unscaledValue().toString(), exact.scale(), digits);
  }

  /** Spells {@code figures · 10^−shift}. */
  private static String spell(boolean negative, String figures, int shift, int digits) {
    int exponent = figures.length() - 1 - shift;
    int length = figures.length();
    while (figures.charAt(length - 1) == '0') {
      length--;
    }
    StringBuilder text = new StringBuilder(negative ? "-" : "");
    if (exponent < -4 || exponent >= digits) {
      text.append(figures.charAt(0)).append(length > 1 ? "." : "").append(figures, 1, length);
      text.append(exponent < 0 ? "e-" : "e+").append(Math.abs(exponent) < 10 ? "0" : "");
      text.append(Math.abs(exponent));
    } else if (exponent < 0) {
      text.append("0.0000", 0, 1 - exponent).append(figures, 0, length);
    } else if (length <= exponent + 1) {
      text.append(figures, 0, length).append("0".repeat(exponent + 1 - length));
    } else {
      text.append(figures, 0, exponent + 1).append('.').append(figures, exponent + 1, length);
    }
    return text.toString();
  }
}
