package org.fenchel.io.internal;

/** Decimal digits in the eight bytes of a {@code long}, whose lowest byte comes first. */
final class Digits {
  private static final long ZEROS = 0x3030303030303030L;
  private static final long[] SCALES = {
    1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  private Digits() {}

  /** Returns the number of digits at the start. */
  static int count(long word) {
    // A byte's top bit is set, before or after adding 0x76, unless it is from 0 to 9.
    long values = word ^ ZEROS;
    long others = ((values + 0x7676767676767676L) | values) & 0x8080808080808080L;
    return Long.numberOfTrailingZeros(others) >>> 3;
  }

  /** Returns the number that the first digits spell. */
  static long value(long word, int count) {
    // Two shifts, since Java takes one by 64 for none. Then neighbours join: 2, 4 and 8 digits.
    int shift = 32 - 4 * count;
    long v = (word ^ ZEROS) << shift << shift;
    v = (v * 10 + (v >>> 8)) & 0x00ff00ff00ff00ffL;
    v = (v * 100 + (v >>> 16)) & 0x0000ffff0000ffffL;
    return (v * 10_000 + (v >>> 32)) & 0xffffffffL;
  }

  /** Returns a number with the first digits written after it. */
  static long append(long number, long word, int count) {
    return number * SCALES[count] + value(word, count);
  }
}
