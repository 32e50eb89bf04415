package org.fenchel.io.internal;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;

/** The words of a line. Each becomes a string only when asked for, as there can be millions. */
public final class Words extends AbstractList<String> {
  private final String line;

  /** The start and the end of each word. */
  private int[] bounds = new int[8];

  private int count;

  /** Takes the words before some place. */
  Words(String line, int end) {
    this.line = line;
    for (int at = 0; at < end; at++) {
      int start = at;
      while (at < end && !isBlank(line.charAt(at))) {
        at++;
      }
      if (at > start) {
        bounds = 2 * count < bounds.length ? bounds : Arrays.copyOf(bounds, 4 * count);
        bounds[2 * count] = start;
        bounds[2 * count++ + 1] = at;
      }
    }
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\r' || c == '\n';
  }

  @Override
  public String get(int index) {
    return line.substring(bounds[2 * Objects.checkIndex(index, count)], bounds[2 * index + 1]);
  }

  @Override
  public int size() {
    return count;
  }

  /**
   * Returns the numbers that the words spell from some word on, with NaN for what is not finite.
   */
  double[] numbers(int from) {
    double[] numbers = new double[count - from];
    DecimalScanner scanner = new DecimalScanner();
    byte[] word = new byte[0];
    for (int k = from; k < count; k++) {
      int length = bounds[2 * k + 1] - bounds[2 * k];
      word = word.length > length ? word : new byte[2 * length];
      for (int at = 0; at < length; at++) {
        word[at] = (byte) Math.min(line.charAt(bounds[2 * k] + at), '~');
      }
      word[length] = '\n';
      numbers[k - from] = scanner.parse(word, length);
    }
    return numbers;
  }
}
