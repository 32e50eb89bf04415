package org.fenchel.svm.internal.landmark;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.fenchel.data.internal.Classes;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.Samples;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.kernel.FeatureSpace;

/**
 * The training points to which a model is restricted. Each class has a share that grows with the
 * square root of its size, so that a rare class is not left bare, and chooses it by {@link
 * PivotedCholesky} from a random sample of its points.
 */
public final class Landmarks {
  /** The factors of so many landmarks take gigabytes. */
  public static final int MOST = 16_384;

  private static final int CANDIDATES_PER_LANDMARK = 4;

  /** Beyond this many entries of the factor, there are fewer candidates for each landmark. */
  private static final int FACTOR_ENTRIES = 1 << 24;

  final Samples samples;
  final Classes classes;
  final FeatureSpace space;
  final long seed;

  /** The largest {@code C}, times a class weight, that they will be trained with. */
  final double largestCost;

  /** The most that rounding has hidden of a class, as {@link PivotedCholesky#hidden} has it. */
  final double hidden;

  private final int[][] byClass;

  /** Chooses up to so many, which are at least one for each class. The deadline may abandon it. */
  public Landmarks(
      Samples samples,
      Classes classes,
      FeatureSpace space,
      int count,
      double largestCost,
      long seed,
      Workspace host) {
    this.samples = samples;
    this.classes = classes;
    this.space = space;
    this.seed = seed;
    this.largestCost = largestCost;
    SplittableRandom random = new SplittableRandom(seed);
    int[] shares = shares(classes, count);
    byClass = new int[classes.count()][];
    double most = 0;
    for (int c = 0; c < byClass.length; c++) {
      int[] candidates = sample(c, shares[c], random);
      PivotedCholesky factor =
          new PivotedCholesky(
              space, place(candidates, Precision.F64, host), shares[c], random, host);
      byClass[c] = Arrays.stream(factor.pivots()).map(k -> candidates[k]).sorted().toArray();
      most = Math.max(most, factor.hidden());
    }
    hidden = most;
  }

  /** Gives each landmark in turn to the class that has the fewest for its weight. */
  private static int[] shares(Classes classes, int count) {
    int[] shares = new int[classes.count()];
    PriorityQueue<Integer> open =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(c -> shares[c] / Math.sqrt(classes.size(c)))
                .thenComparingInt(c -> c));
    for (int c = 0; c < shares.length; c++) {
      open.add(c);
    }
    for (int given = 0; given < count && !open.isEmpty(); given++) {
      int c = open.remove();
      if (++shares[c] < classes.size(c)) {
        open.add(c);
      }
    }
    return shares;
  }

  /** Draws one point from each of some equal stretches of a class. */
  private int[] sample(int ofClass, int share, SplittableRandom random) {
    long size = classes.size(ofClass);
    int wanted =
        Math.max(
            share + share / 4, Math.min(CANDIDATES_PER_LANDMARK * share, FACTOR_ENTRIES / share));
    int[] points = new int[(int) Math.min(size, wanted)];
    for (int k = 0; k < points.length; k++) {
      int from = (int) (size * k / points.length);
      int to = (int) (size * (k + 1) / points.length);
      points[k] = classes.start(ofClass) + random.nextInt(from, to);
    }
    return points;
  }

  Points place(int[] points, Precision precision, Workspace workspace) {
    int[] rows = new int[points.length];
    Arrays.setAll(rows, k -> classes.rows()[points[k]]);
    return space.place(samples, rows, precision, workspace);
  }

  public boolean hasSeveralPairs() {
    return byClass.length > 2;
  }

  /** Returns all of them, in ascending order. */
  public int[] all() {
    return Arrays.stream(byClass).flatMapToInt(Arrays::stream).toArray();
  }

  /** Returns those of a pair's classes. */
  int[] of(ClassPair pair) {
    return IntStream.of(pair.positive(), pair.negative())
        .distinct()
        .flatMap(c -> Arrays.stream(byClass[c]))
        .toArray();
  }
}
