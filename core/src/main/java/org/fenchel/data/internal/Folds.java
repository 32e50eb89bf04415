package org.fenchel.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A random split of points into folds whose sizes differ by at most one. A seed fixes it. */
public final class Folds {
  private final int count;
  private final int[] foldOf;

  private Folds(int count, int[] dealingOrder) {
    if (count < 2 || dealingOrder.length < 2) {
      throw new IllegalArgumentException("Cross-validation needs at least 2 folds and 2 points.");
    }
    this.count = Math.min(count, dealingOrder.length);
    foldOf = new int[dealingOrder.length];
    for (int position = 0; position < dealingOrder.length; position++) {
      foldOf[dealingOrder[position]] = position % this.count;
    }
  }

  /** Splits points regardless of their labels. With too many folds, each point is one. */
  public static Folds random(int points, int count, long seed) {
    int[] order = Ranges.of(0, points);
    shuffle(order, 0, points, new SplittableRandom(seed));
    return new Folds(count, order);
  }

  /** Splits the rows of a data set so that each fold has its share of every class. */
  public static Folds stratified(Classes classes, int count, long seed) {
    int[] order = classes.rows().clone();
    SplittableRandom random = new SplittableRandom(seed);
    for (int c = 0; c < classes.count(); c++) {
      shuffle(order, classes.start(c), classes.size(c), random);
    }
    return new Folds(count, order);
  }

  /**
   * Splits points in the order of {@link Collections#shuffle}, which regression's seeds stand for.
   *
   * @param strata if given, each fold has its share of the points with each of these values
   */
  public static Folds shuffled(int points, int count, long seed, double @Nullable [] strata) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, points).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    if (strata != null) {
      order.sort(Comparator.comparingDouble(point -> strata[point]));
    }
    return new Folds(count, order.stream().mapToInt(Integer::intValue).toArray());
  }

  private static void shuffle(int[] values, int start, int length, SplittableRandom random) {
    for (int i = length - 1; i > 0; i--) {
      int other = start + random.nextInt(i + 1);
      int value = values[start + i];
      values[start + i] = values[other];
      values[other] = value;
    }
  }

  public int count() {
    return count;
  }

  /** Returns the warning of a cross-validation that was stopped after so many folds. */
  public String unfinished(int finished) {
    return "Only "
        + finished
        + " of the "
        + count
        + " folds were finished. The points of the others were predicted by unfinished models or"
        + " by none, so the scores are too poor.";
  }

  /** Returns the fold that holds a point out. */
  public int of(int point) {
    return foldOf[point];
  }

  /** Returns the points of a fold, in ascending order. */
  public int[] heldOut(int fold) {
    return points(fold, true);
  }

  /** Returns the points of all other folds, in ascending order. */
  public int[] training(int fold) {
    return points(fold, false);
  }

  private int[] points(int fold, boolean inside) {
    int[] points = new int[foldOf.length];
    int found = 0;
    for (int point = 0; point < foldOf.length; point++) {
      if ((foldOf[point] == fold) == inside) {
        points[found++] = point;
      }
    }
    return Arrays.copyOf(points, found);
  }
}
