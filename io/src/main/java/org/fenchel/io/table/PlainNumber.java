package org.fenchel.io.table;

/**
 * Scans a cell like {@code -12.50}, {@code 0,3} or {@code 1.5e-07}, with either mark as the decimal
 * one, and rounds correctly. It refuses what could not be spelled again from its value and its
 * number of decimals, such as {@code 007} or an id of 20 digits.
 */
final class PlainNumber {
  /** The powers of ten that a {@code double} holds exactly. */
  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private static final long FULL = 100_000_000_000_000_000L;
  private static final int EXACT_DIGITS = 15;

  double value;

  /** The decimal mark, or {@link Numerals#UNKNOWN} if there is none. */
  char mark;

  /** The number of decimals if the last is a zero, which the value does not show, else 0. */
  int padded;

  /** Whether the mark could as well separate thousands. */
  boolean doubtful;

  private long mantissa;
  private int exponent;

  /** What the digits beyond the eighteenth add to the mantissa. */
  private double tail;

  private double tailUnit;

  boolean scan(char[] text, int from, int to) {
    int first = text[from] == '-' ? from + 1 : from;
    mantissa = 0;
    exponent = 0;
    tail = 0;
    tailUnit = 1;
    int at = digits(text, first, to);
    int whole = at - first;
    if (whole == 0 || whole > EXACT_DIGITS || (whole > 1 && text[first] == '0')) {
      return false;
    }
    mark = Numerals.UNKNOWN;
    padded = 0;
    doubtful = false;
    if (at < to && (text[at] == '.' || text[at] == ',')) {
      mark = text[at];
      int end = digits(text, at + 1, to);
      int decimals = end - at - 1;
      if (decimals == 0) {
        return false;
      }
      exponent -= decimals;
      padded = end == to && text[end - 1] == '0' ? decimals : 0;
      doubtful = end == to && decimals == 3 && whole <= 3 && text[first] != '0';
      at = end;
    }
    if (at < to && !scanExponent(text, at, to)) {
      return false;
    }
    double size = rounded();
    if (Double.isNaN(size)) {
      size = Double.parseDouble(new String(text, first, to - first).replace(',', '.'));
    }
    value = first > from ? -size : size;
    return size <= Double.MAX_VALUE;
  }

  private int digits(char[] text, int from, int to) {
    int at = from;
    long sum = mantissa;
    for (; at < to && Numerals.isDigit(text[at]); at++) {
      if (sum < FULL) {
        sum = 10 * sum + (text[at] - '0');
      } else {
        tailUnit /= 10;
        tail += tailUnit * (text[at] - '0');
        exponent++;
      }
    }
    mantissa = sum;
    return at;
  }

  private boolean scanExponent(char[] text, int at, int to) {
    if ((text[at] | 0x20) != 'e' || to - at < 2 || to - at > 5) {
      return false;
    }
    boolean signed = text[at + 1] == '-' || text[at + 1] == '+';
    int first = signed ? at + 2 : at + 1;
    // 12e34 may be a hexadecimal id.
    if (first == to || (!signed && mark == Numerals.UNKNOWN)) {
      return false;
    }
    int power = 0;
    for (int i = first; i < to; i++) {
      if (!Numerals.isDigit(text[i])) {
        return false;
      }
      power = 10 * power + (text[i] - '0');
    }
    exponent += text[at + 1] == '-' ? -power : power;
    return true;
  }

  /** Returns the nearest double, or NaN if that takes long arithmetic. */
  private double rounded() {
    if (Math.abs(exponent) >= POWERS.length) {
      return Double.NaN;
    }
    double high = (double) mantissa;
    if (mantissa <= 1L << 53) {
      // Both operands are exact, so the one rounding of the result is the right one.
      return exponent < 0 ? high / POWERS[-exponent] : high * POWERS[exponent];
    }
    if (exponent > 0) {
      return Double.NaN;
    }
    // The remainder of a division is exact, which gives the quotient to twice the precision. That
    // decides the rounding unless the number is almost halfway between two doubles.
    double power = POWERS[-exponent];
    double quotient = high / power;
    double low = (double) (mantissa - (long) high) + tail;
    double rest = (Math.fma(-quotient, power, high) + low) / power;
    double margin = 1e-6 * Math.ulp(quotient);
    double below = quotient + (rest - margin);
    return below == quotient + (rest + margin) ? below : Double.NaN;
  }
}
