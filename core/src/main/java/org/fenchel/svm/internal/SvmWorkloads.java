package org.fenchel.svm.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.routing.Workload;

/** Forecasts of training and prediction, from sizes alone. */
public final class SvmWorkloads {
  /** About this share of the kernel matrix gets computed on ordinary data. */
  private static final double COMPUTED_SHARE = 0.5;

  /** A certificate computes about this share of each pair's matrix again. */
  private static final double CERTIFIED_SHARE = 0.05;

  /** A training on landmarks takes about so many passes, and this memory for their strips. */
  private static final double LANDMARK_PASSES = 25;

  private static final double STRIP_BYTES = 1 << 29;
  private static final double STRIP_VALUES = 1 << 24;

  /** The memory of working sets and batches, and of the least cache that is of use. */
  private static final double SCRATCH_BYTES = 1 << 28;

  /** A pair takes so many rounds, and one more for so many of its points. */
  private static final double LEAST_ROUNDS = 10;

  private static final double POINTS_PER_ROUND = 1000;
  private static final double LAUNCHES_PER_ROUND = 12;
  private static final double WAITS_PER_ROUND = 3;

  /** A kernel's formula costs about as much as so many multiply-adds. */
  private static final double FORMULA = 24;

  private SvmWorkloads() {}

  /**
   * Some points as they are laid out.
   *
   * @param entries how many numbers each has stored
   * @param entryCost a dot product's cost on the host, in dense multiply-adds
   * @param gpuEntryCost the same on a GPU
   */
  public record Points(
      long count, double entries, double entryCost, double gpuEntryCost, Precision precision) {
    public static Points dense(long count, int features, Precision precision) {
      return new Points(count, features, features, features, precision);
    }

    private double flopsPerValue() {
      return 2 * (entryCost + FORMULA);
    }

    private double flopFactor() {
      return (gpuEntryCost + FORMULA) / (entryCost + FORMULA);
    }

    private double bytes(double points) {
      return points * entries * precision.bytes();
    }
  }

  public static Workload training(Points points, int classes) {
    double n = (double) points.count();
    double pairs = Math.max(1, classes * (classes - 1.0) / 2);
    double ofPair = classes > 2 ? 2 * n / classes : n;
    double rounds = pairs * (LEAST_ROUNDS + ofPair / POINTS_PER_ROUND);
    double exactPoints = ofPair * points.entries() * Double.BYTES;
    double values = COMPUTED_SHARE * n * n;
    return new Workload(
            points.precision(),
            Math.round(
                points.bytes(n)
                    + exactPoints
                    + Math.min(SCRATCH_BYTES, values * points.precision().bytes())),
            values * points.flopsPerValue(),
            0,
            0)
        .with(
            new Workload.OnGpu(
                rounds * LAUNCHES_PER_ROUND,
                rounds * WAITS_PER_ROUND,
                pairs * Math.sqrt(CERTIFIED_SHARE) * exactPoints,
                CERTIFIED_SHARE * pairs * ofPair * ofPair * points.flopsPerValue(),
                points.flopFactor()));
  }

  public static Workload landmarks(Points points, int landmarks) {
    double values = (double) points.count() * landmarks;
    double factors = 4.0 * landmarks * landmarks * Double.BYTES;
    double strips = LANDMARK_PASSES * Math.ceil(values / STRIP_VALUES);
    return new Workload(
            points.precision(),
            Math.round(factors + STRIP_BYTES),
            LANDMARK_PASSES * values * points.flopsPerValue(),
            LANDMARK_PASSES * values * points.precision().bytes(),
            0)
        .with(
            new Workload.OnGpu(
                8 * strips,
                strips,
                points.bytes((double) points.count()),
                2 * values * points.flopsPerValue(),
                points.flopFactor()));
  }

  /** Forecasts the decisions of so many points, in so many batches, by some support vectors. */
  public static Workload prediction(Points vectors, int classes, long count, long batches) {
    double values = (double) vectors.count() * (double) count;
    double calls = (double) batches * classes;
    double sums =
        Math.min((double) vectors.count(), classes * (classes - 1.0))
            * (double) count
            * Double.BYTES;
    double sent = vectors.bytes((double) count);
    return new Workload(
            vectors.precision(),
            Math.round(
                vectors.bytes((double) vectors.count()) + Math.min(SCRATCH_BYTES, sent + sums)),
            values * vectors.flopsPerValue(),
            0,
            0)
        .with(new Workload.OnGpu(3 * calls, calls, sent + sums, 0, vectors.flopFactor()));
  }
}
