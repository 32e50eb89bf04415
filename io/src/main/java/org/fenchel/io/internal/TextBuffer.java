package org.fenchel.io.internal;

import static org.fenchel.io.internal.DecimalScanner.POWERS_OF_TEN;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** ASCII text under construction, with numbers that read back to the same bits in any locale. */
public final class TextBuffer {
  private static final int LONGEST_NUMBER = 32;
  private static final int COMMON_DECIMALS = 8;
  private static final int MOST_DECIMALS = 20;

  /** From here on, an exact power of ten scales a number to seventeen digits. */
  private static final double LEAST_PLAIN = 1e-5;

  /** Below this, a whole number and its quotient by a power of ten identify each other. */
  private static final double EXACT = 1e15;

  private static final long[] WHOLE_POWERS = new long[19];

  /** The digits of 00 to 99. */
  private static final byte[] PAIRS = new byte[200];

  static {
    for (int k = 0; k < WHOLE_POWERS.length; k++) {
      WHOLE_POWERS[k] = (long) POWERS_OF_TEN[k];
    }
    for (int k = 0; k < PAIRS.length; k++) {
      PAIRS[k] = (byte) ('0' + (k % 2 == 0 ? k / 20 : k / 2 % 10));
    }
  }

  private byte[] bytes = new byte[1 << 12];
  private int length;

  public TextBuffer append(String ascii) {
    reserve(ascii.length());
    for (int i = 0; i < ascii.length(); i++) {
      bytes[length++] = (byte) ascii.charAt(i);
    }
    return this;
  }

  public TextBuffer append(char ascii) {
    reserve(1);
    bytes[length++] = (byte) ascii;
    return this;
  }

  public TextBuffer append(byte[] encoded) {
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, length, encoded.length);
    length += encoded.length;
    return this;
  }

  /** Appends a JSON string in which all but plain ASCII is escaped by its number. */
  public TextBuffer appendQuoted(String text) {
    append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        append("\\u").append(Integer.toHexString(0x10000 | c).substring(1));
      } else {
        append(c);
      }
    }
    return append('"');
  }

  /** Appends a number that is not negative. */
  public TextBuffer appendIndex(int value) {
    reserve(LONGEST_NUMBER);
    digits(value, 1);
    return this;
  }

  /** Appends a finite number. One that was read from a short decimal comes out as that. */
  public TextBuffer appendNumber(double value) {
    reserve(LONGEST_NUMBER);
    double magnitude = Math.abs(value);
    if (magnitude < EXACT && magnitude == (double) (long) magnitude) {
      return appendDecimal(value < 0, (long) magnitude, 0);
    }
    int decimals = magnitude < LEAST_PLAIN ? MOST_DECIMALS : COMMON_DECIMALS;
    double scaled = Math.rint(magnitude * POWERS_OF_TEN[decimals]);
    if (scaled < EXACT && scaled / POWERS_OF_TEN[decimals] == magnitude) {
      return appendDecimal(value < 0, (long) scaled, decimals);
    }
    return magnitude >= LEAST_PLAIN && magnitude < EXACT
        ? appendInFull(value < 0, magnitude)
        : append(Double.toString(value).replace('E', 'e'));
  }

  /** Appends the first of 15, 16 and 17 digits that is nearer to the number than to any other. */
  private TextBuffer appendInFull(boolean negative, double magnitude) {
    // 1233/4096 is log₁₀ 2.
    int decimals = 16 - ((Math.getExponent(magnitude) * 1233) >> 12);
    decimals -= magnitude * POWERS_OF_TEN[decimals] >= 1e17 ? 1 : 0;
    double power = POWERS_OF_TEN[decimals];
    double high = magnitude * power;
    double low = Math.fma(magnitude, power, -high);
    long seventeen = (long) high + (long) Math.rint(low);
    double rest = low - Math.rint(low);
    double reach = 0.499999 * (magnitude - Math.nextDown(magnitude)) * power;
    long fifteen = (seventeen + 50) / 100;
    if (Math.abs((double) (seventeen - 100 * fifteen) + rest) < reach) {
      return appendDecimal(negative, fifteen, decimals - 2);
    }
    long sixteen = (seventeen + (rest < 0 ? 4 : 5)) / 10;
    boolean enough = Math.abs((double) (seventeen - 10 * sixteen) + rest) < reach;
    return appendDecimal(negative, enough ? sixteen : seventeen, enough ? decimals - 1 : decimals);
  }

  private TextBuffer appendDecimal(boolean negative, long mantissa, int decimals) {
    if (negative) {
      bytes[length++] = '-';
    }
    if (decimals == 0) {
      digits(mantissa, 1);
      return this;
    }
    // The digits go one place to the right, and those before the point then move back.
    int start = length++;
    digits(mantissa, decimals + 1);
    int point = length - decimals - 1;
    for (int at = start; at < point; at++) {
      bytes[at] = bytes[at + 1];
    }
    bytes[point] = '.';
    while (bytes[length - 1] == '0') {
      length--;
    }
    length -= length - 1 == point ? 1 : 0;
    return this;
  }

  /** Appends a whole number, with zeros before it up to some width. */
  private void digits(long number, int width) {
    int count = width;
    while (count < WHOLE_POWERS.length && number >= WHOLE_POWERS[count]) {
      count++;
    }
    byte[] text = bytes;
    int start = length;
    int at = start + count;
    length = at;
    long rest = number;
    for (; at - start > 1; at -= 2) {
      long next = rest / 100;
      int pair = 2 * (int) (rest - 100 * next);
      text[at - 2] = PAIRS[pair];
      text[at - 1] = PAIRS[pair + 1];
      rest = next;
    }
    if (at > start) {
      text[start] = (byte) ('0' + rest);
    }
  }

  private void reserve(int count) {
    if (bytes.length - length < count) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(length, count)));
    }
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, StandardCharsets.US_ASCII);
  }

  /** Writes the text and empties the buffer. */
  public void drainTo(OutputStream out) throws IOException {
    out.write(bytes, 0, length);
    length = 0;
  }
}
