package org.fenchel.cli.internal.learn;

import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;

/** The values of one parameter in a grid search, as the command line gives them. */
final class GridAxis {
  private static final int MOST_VALUES = 1000;

  private GridAxis() {}

  /**
   * Returns a list's values, or the powers of two of a range {@code BEGIN,END,STEP}.
   *
   * @param usual the range to take if neither is given
   */
  static double[] of(String letter, @Nullable String list, @Nullable String range, String usual) {
    if (list != null && range != null) {
      throw new IllegalArgumentException("Give -" + letter + " or -log2" + letter + ", not both.");
    }
    double[] values =
        list != null
            ? numbers("-" + letter, list)
            : powers("-log2" + letter, range != null ? range : usual);
    for (double value : values) {
      Arguments.positive("Each value of -" + letter, value);
    }
    return values;
  }

  private static double[] powers(String flag, String text) {
    double[] range = numbers(flag, text);
    if (range.length == 1) {
      return new double[] {Math.pow(2, range[0])};
    }
    double steps =
        range.length != 3 ? -1 : range[0] == range[1] ? 0 : (range[1] - range[0]) / range[2];
    if (!(steps >= 0 && steps < MOST_VALUES)) {
      throw new IllegalArgumentException(
          flag
              + " is BEGIN,END,STEP, with a step that leads to the end in fewer than "
              + MOST_VALUES
              + ", as in -5,15,2. It is not '"
              + text
              + "'.");
    }
    double[] values = new double[(int) (steps + 1e-9) + 1];
    for (int i = 0; i < values.length; i++) {
      values[i] = StrictMath.pow(2, range[0] + i * range[2]);
    }
    return values;
  }

  private static double[] numbers(String flag, String text) {
    String[] words = text.split(",", -1);
    double[] numbers = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      numbers[i] = DecimalScanner.parse(words[i].strip());
      if (Double.isNaN(numbers[i])) {
        throw new IllegalArgumentException(
            flag + " takes numbers with commas between them, not '" + text + "'.");
      }
    }
    return numbers;
  }
}
