package org.fenchel.io.internal;

import java.nio.charset.StandardCharsets;

/** Reads decimal numbers from bytes, whatever the locale, and rounds them correctly. */
public final class DecimalScanner {
  /** The powers of ten that a {@code double} holds exactly. */
  static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private static final int EXACT_DIGITS = 19;
  private static final int MAX_EXPONENT = 100_000;

  private int end;

  /**
   * Reads the number at {@code start}, or returns NaN if there is none. The text must end in a byte
   * that cannot be part of a number.
   */
  public double scan(byte[] text, int start) {
    int at = start;
    boolean negative = text[at] == '-';
    if (negative || text[at] == '+') {
      at++;
    }
    long mantissa = 0;
    int firstDigit = at;
    for (; isDigit(text[at]); at++) {
      mantissa = 10 * mantissa + (text[at] - '0');
    }
    int digits = at - firstDigit;
    int exponent = 0;
    if (text[at] == '.') {
      int point = ++at;
      for (; isDigit(text[at]); at++) {
        mantissa = 10 * mantissa + (text[at] - '0');
      }
      digits += at - point;
      exponent = point - at;
    }
    end = at;
    if ((text[at] | 0x20) == 'e') {
      exponent += scanExponent(text, at + 1);
    }
    if (digits == 0) {
      return Double.NaN;
    }
    boolean fits = digits <= EXACT_DIGITS || digits - zerosAt(text, firstDigit) <= EXACT_DIGITS;
    double value = fits ? scaled(mantissa, exponent) : Double.NaN;
    if (Double.isNaN(value)) {
      return Double.parseDouble(new String(text, start, end - start, StandardCharsets.ISO_8859_1));
    }
    return negative ? -value : value;
  }

  private static int zerosAt(byte[] text, int start) {
    int zeros = 0;
    int at = start;
    for (; text[at] == '0'; at++) {
      zeros++;
    }
    if (text[at] == '.') {
      while (text[++at] == '0') {
        zeros++;
      }
    }
    return zeros;
  }

  /** Rounds an unsigned mantissa times a power of ten, or returns NaN if that needs more bits. */
  private static double scaled(long mantissa, int exponent) {
    int size = Math.abs(exponent);
    int last = POWERS_OF_TEN.length - 1;
    boolean exact = mantissa >>> 53 == 0;
    if (exact && size <= last) {
      // Both operands are exact, so the one rounding of the result is the right one.
      return exponent < 0 ? mantissa / POWERS_OF_TEN[size] : mantissa * POWERS_OF_TEN[size];
    }
    if (size > 2 * last) {
      return Double.NaN;
    }
    // Each operand is the exact sum of two doubles, which gives the result to some 90 bits.
    double high = exact ? (double) mantissa : 2048.0 * (mantissa >>> 11);
    double low = exact ? 0 : (double) (mantissa & 2047);
    double half = POWERS_OF_TEN[size / 2];
    double power = half * POWERS_OF_TEN[size - size / 2];
    double powerLow = Math.fma(half, POWERS_OF_TEN[size - size / 2], -power);
    double value = exponent < 0 ? high / power : high * power;
    double rest =
        exponent < 0
            ? (Math.fma(-value, power, high) + low - value * powerLow) / power
            : Math.fma(high, power, -value) + high * powerLow + low * power;
    double doubt = value * 0x1p-80;
    double above = value + (rest + doubt);
    return above == value + (rest - doubt) ? above : Double.NaN;
  }

  private int scanExponent(byte[] text, int start) {
    int at = text[start] == '-' || text[start] == '+' ? start + 1 : start;
    int exponent = 0;
    for (; isDigit(text[at]); at++) {
      exponent = Math.min(MAX_EXPONENT, 10 * exponent + (text[at] - '0'));
      end = at + 1;
    }
    return text[start] == '-' ? -exponent : exponent;
  }

  /** Returns where the last number ended. */
  public int end() {
    return end;
  }

  /** Returns the finite number that is the whole word, or NaN. */
  public static double parse(String word) {
    byte[] text = (word + "\n").getBytes(StandardCharsets.UTF_8);
    return new DecimalScanner().parse(text, text.length - 1);
  }

  /** The same for the first bytes of a text, which a line break follows. */
  double parse(byte[] text, int length) {
    double value = scan(text, 0);
    return end == length && Double.isFinite(value) ? value : Double.NaN;
  }

  public static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }
}
