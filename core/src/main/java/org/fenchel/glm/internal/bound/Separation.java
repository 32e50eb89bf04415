package org.fenchel.glm.internal.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;

/**
 * A direction that costs no penalty, raises the margin {@code yᵢzᵢ} of some rows and lowers none.
 * The logistic loss then falls along it for ever, and has no minimiser (Albert and Anderson, 1984).
 *
 * @param features the columns that take part, or none for the sum of all
 * @param together whether they separate in combination, and not each by itself
 */
public record Separation(List<Integer> features, boolean together) {
  /** By the common level of the coefficients, which total variation leaves free. */
  static final Separation BY_SUM = new Separation(List.of(), true);

  private static final int MOST_NAMED = 6;

  /** A column with less than this share of the largest part is there by rounding. */
  private static final double NEGLIGIBLE = 1e-7;

  /** Finds the columns that have a threshold between the classes, with ties allowed. */
  static Optional<Separation> byOneColumn(CentredColumns columns, double[] y) {
    int positives = (int) Arrays.stream(y).filter(sign -> sign > 0).count();
    int[] sizes = {y.length - positives, positives};
    List<Integer> found = new ArrayList<>();
    for (int j = 0; j < columns.count; j++) {
      if (columns.norm[j] > 0 && separates(columns, j, y, sizes)) {
        found.add(j);
      }
      Deadline.poll(4L * columns.entries(j));
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(new Separation(found, false));
  }

  private static boolean separates(CentredColumns columns, int j, double[] y, int[] sizes) {
    double[] low = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] high = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    int[] stored = new int[2];
    for (int e = 0, end = columns.entries(j); e < end; e++) {
      int side = y[columns.row(j, e)] > 0 ? 1 : 0;
      low[side] = Math.min(low[side], columns.value(j, e));
      high[side] = Math.max(high[side], columns.value(j, e));
      stored[side]++;
    }
    for (int side = 0; side < 2; side++) {
      // Without an intercept the threshold is 0, as if both classes had that value.
      if (stored[side] < sizes[side] || !columns.intercept) {
        low[side] = Math.min(low[side], 0);
        high[side] = Math.max(high[side], 0);
      }
    }
    return high[0] <= low[1] || high[1] <= low[0];
  }

  /** Takes a fit as the direction, if its predictions {@code z} get every row right. */
  static Optional<Separation> byFit(CentredColumns columns, double[] y, double[] w, Dense z) {
    double[] parts = new double[w.length];
    Arrays.setAll(parts, j -> Math.abs(w[j]) * columns.norm[j]);
    double least = NEGLIGIBLE * Arrays.stream(parts).sum() / Math.sqrt(y.length);
    return IntStream.range(0, y.length).allMatch(i -> y[i] * z.get(i) > least)
        ? Optional.of(ofParts(parts))
        : Optional.empty();
  }

  /** Takes the length of each column's part in a direction. The largest come first. */
  static Separation ofParts(double[] parts) {
    double least = NEGLIGIBLE * Arrays.stream(parts).max().orElse(0);
    return new Separation(
        IntStream.range(0, parts.length)
            .filter(j -> parts[j] > least)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -parts[j]))
            .toList(),
        true);
  }

  public String warning(IntFunction<String> names) {
    String consequence =
        ", at least on some rows, so no finite coefficients are best: larger ones always fit better. ";
    if (features.isEmpty()) {
      return "The classes can be separated by the sum of the features"
          + consequence
          + "Total variation leaves their common level free, so use a ridge or lasso penalty.";
    }
    boolean one = features.size() == 1;
    List<String> named =
        new ArrayList<>(features.stream().limit(MOST_NAMED).map(names::apply).toList());
    if (features.size() > MOST_NAMED) {
      named.add(features.size() - MOST_NAMED + " more");
    }
    String last = named.remove(named.size() - 1);
    return "The classes can be separated by "
        + (one ? "feature " : together ? "a combination of features " : "each of features ")
        + (one ? last : String.join(", ", named) + " and " + last)
        + consequence
        + "Add a ridge or lasso penalty to settle their size, or leave "
        + (one ? "that feature" : together ? "some of those features" : "those features")
        + " out.";
  }
}
