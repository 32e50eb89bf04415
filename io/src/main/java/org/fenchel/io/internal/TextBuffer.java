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

  /** Below this, a whole number and its quotient by a power of ten identify each other. */
  private static final double EXACT = 1e15;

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
    digits(value, 0);
    return this;
  }

  /**
   * Appends a finite number. Those that were read from short decimals come out as such, quickly.
   */
  public TextBuffer appendNumber(double value) {
    reserve(LONGEST_NUMBER);
    double magnitude = Math.abs(value);
    for (int decimals = COMMON_DECIMALS; decimals <= MOST_DECIMALS; decimals += 2) {
      double scaled = Math.rint(magnitude * POWERS_OF_TEN[decimals]);
      if (!(scaled < EXACT)) {
        break;
      }
      if (scaled / POWERS_OF_TEN[decimals] == magnitude) {
        return appendDecimal(value < 0, (long) scaled, decimals);
      }
    }
    return magnitude < EXACT && magnitude == Math.rint(magnitude)
        ? appendDecimal(value < 0, (long) magnitude, 0)
        : append(Double.toString(value).replace('E', 'e'));
  }

  private TextBuffer appendDecimal(boolean negative, long mantissa, int decimals) {
    if (negative) {
      bytes[length++] = '-';
    }
    digits(mantissa, decimals);
    if (decimals > 0) {
      while (bytes[length - 1] == '0') {
        length--;
      }
      length -= bytes[length - 1] == '.' ? 1 : 0;
    }
    return this;
  }

  private void digits(long mantissa, int decimals) {
    int count = decimals + 1;
    while (mantissa >= POWERS_OF_TEN[count]) {
      count++;
    }
    length += decimals > 0 ? count + 1 : count;
    int at = length;
    long rest = mantissa;
    for (int place = 1; place <= count; place++) {
      long next = rest / 10;
      bytes[--at] = (byte) ('0' + (rest - 10 * next));
      rest = next;
      if (place == decimals) {
        bytes[--at] = '.';
      }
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
