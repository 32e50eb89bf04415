package org.fenchel.simd.internal.gram;

import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.kernel.internal.backend.SmoBlock.MIN_CURVATURE;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF32.NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.SUMS;
import static org.fenchel.simd.internal.loop.LanesF32.SUM_LANES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.backend.SmoKernels;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.LanesF64;
import org.fenchel.simd.internal.loop.Loop;

/**
 * The scans of SMO. Each lane keeps its best score and the start of the vector in which it was met,
 * and the scalar loop that finishes the scan starts from the best lane.
 */
public final class SmoScansF32 implements SmoKernels {
  public static final Loop UPDATE = new Scan(true);
  public static final Loop PARTNER = new Scan(false);

  /**
   * On fewer variables, comparing lanes and mispredicting branches would take most of the time. So
   * a short scan puts the variable in the lowest bits of its score, and takes the largest without a
   * branch. Scores that differ only in those bits tie.
   */
  private static final int SHORT = 32;

  private static final int SCORE = 0;
  private static final int PLACE = SUM_LANES;
  private static final int SLOPE = 2 * SUM_LANES;

  private final double[] lanes = new double[3 * SUM_LANES];

  @Override
  public int updateAndSelect(SmoBlock block, int i, int j, double step) {
    int size = block.size();
    float[] kernel = block.kernel().floats();
    int ri = block.kernel().offset() + i * size;
    int rj = block.kernel().offset() + j * size;
    if (size < SHORT) {
      return shortUpdate(block, kernel, ri, rj, step);
    }
    int done = UPDATE.isWide(size) ? size & -SUM_LANES : 0;
    int best = -1;
    double largest = Double.NEGATIVE_INFINITY;
    if (done > 0) {
      wideUpdate(kernel, ri, rj, step, block.gradient, block.riseBarrier, done, lanes);
      best = bestOfLanes(largest);
      largest = best < 0 ? largest : block.gradient[best];
    }
    for (int k = done; k < size; k++) {
      block.gradient[k] =
          Math.fma((double) kernel[rj + k] - kernel[ri + k], step, block.gradient[k]);
      if (block.gradient[k] + block.riseBarrier[k] > largest) {
        largest = block.gradient[k];
        best = k;
      }
    }
    return best;
  }

  private static void wideUpdate(
      float[] kernel,
      int ri,
      int rj,
      double step,
      double[] gradient,
      double[] barrier,
      int n,
      double[] lanes) {
    if (n == 0) {
      return;
    }
    DoubleVector best = DoubleVector.broadcast(SUMS, Double.NEGATIVE_INFINITY);
    DoubleVector place = DoubleVector.broadcast(SUMS, 0.0);
    DoubleVector here = DoubleVector.broadcast(SUMS, 0.0);
    for (int k = 0; k < n; k += SUM_LANES) {
      DoubleVector ki =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, kernel, ri + k))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector kj =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, kernel, rj + k))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector g =
          kj.sub(ki)
              .fma(
                  EXACT_SUM.cast(DoubleVector.broadcast(SUMS, step)),
                  EXACT_SUM.cast(DoubleVector.fromArray(SUMS, gradient, k)));
      g.intoArray(gradient, k);
      DoubleVector score = g.add(EXACT_SUM.cast(DoubleVector.fromArray(SUMS, barrier, k)));
      VectorMask<Double> better = score.compare(GT, EXACT_SUM.cast(best));
      best = EXACT_SUM.cast(best).blend(score, better);
      place = EXACT_SUM.cast(place).blend(EXACT_SUM.cast(here), better);
      here = EXACT_SUM.cast(here).add(SUM_LANES);
    }
    EXACT_SUM.cast(best).intoArray(lanes, SCORE);
    EXACT_SUM.cast(place).intoArray(lanes, PLACE);
  }

  @Override
  public int selectPartner(SmoBlock block, int i, double tolerance) {
    int size = block.size();
    float[] kernel = block.kernel().floats();
    int ri = block.kernel().offset() + i * size;
    if (size < SHORT) {
      return shortPartner(block, kernel, ri, i, tolerance);
    }
    int done = PARTNER.isWide(size) ? size & -SUM_LANES : 0;
    int best = -1;
    double largest = 0;
    boolean violated = false;
    if (done > 0) {
      widePartner(kernel, ri, i, block.gradient, block.diagonal, block.fallBarrier, done, lanes);
      best = bestOfLanes(largest);
      largest = best < 0 ? largest : lanes[SCORE + best % SUM_LANES];
      for (int lane = 0; lane < SUM_LANES; lane++) {
        violated |= lanes[SLOPE + lane] > tolerance;
      }
    }
    for (int k = done; k < size; k++) {
      double slope = block.gradient[i] - (block.gradient[k] + block.fallBarrier[k]);
      double curvature = Math.fma(kernel[ri + k], -2.0, block.diagonal[k] + block.diagonal[i]);
      double gain =
          slope * Math.abs(slope) / (curvature < MIN_CURVATURE ? MIN_CURVATURE : curvature);
      violated |= slope > tolerance;
      if (gain > largest) {
        largest = gain;
        best = k;
      }
    }
    return violated ? best : -1;
  }

  private static void widePartner(
      float[] kernel,
      int ri,
      int i,
      double[] gradient,
      double[] diagonal,
      double[] barrier,
      int n,
      double[] lanes) {
    if (n == 0) {
      return;
    }
    DoubleVector top = EXACT_SUM.cast(DoubleVector.broadcast(SUMS, gradient[i]));
    DoubleVector own = EXACT_SUM.cast(DoubleVector.broadcast(SUMS, diagonal[i]));
    DoubleVector best = DoubleVector.broadcast(SUMS, 0.0);
    DoubleVector steepest = DoubleVector.broadcast(SUMS, 0.0);
    DoubleVector place = DoubleVector.broadcast(SUMS, 0.0);
    DoubleVector here = DoubleVector.broadcast(SUMS, 0.0);
    for (int k = 0; k < n; k += SUM_LANES) {
      DoubleVector ki =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, kernel, ri + k))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector slope =
          top.sub(
              EXACT_SUM
                  .cast(DoubleVector.fromArray(SUMS, gradient, k))
                  .add(EXACT_SUM.cast(DoubleVector.fromArray(SUMS, barrier, k))));
      DoubleVector curvature =
          ki.fma(
              EXACT_SUM.cast(DoubleVector.broadcast(SUMS, -2.0)),
              EXACT_SUM.cast(DoubleVector.fromArray(SUMS, diagonal, k)).add(own));
      curvature = curvature.blend(MIN_CURVATURE, curvature.compare(LT, MIN_CURVATURE));
      DoubleVector gain = slope.mul(slope.abs()).div(curvature);
      VectorMask<Double> better = gain.compare(GT, EXACT_SUM.cast(best));
      best = EXACT_SUM.cast(best).blend(gain, better);
      place = EXACT_SUM.cast(place).blend(EXACT_SUM.cast(here), better);
      steepest = EXACT_SUM.cast(steepest).blend(slope, slope.compare(GT, EXACT_SUM.cast(steepest)));
      here = EXACT_SUM.cast(here).add(SUM_LANES);
    }
    EXACT_SUM.cast(best).intoArray(lanes, SCORE);
    EXACT_SUM.cast(place).intoArray(lanes, PLACE);
    EXACT_SUM.cast(steepest).intoArray(lanes, SLOPE);
  }

  private static int shortUpdate(SmoBlock block, float[] kernel, int ri, int rj, double step) {
    double[] gradient = block.gradient;
    double[] barrier = block.riseBarrier;
    long none = rank(Double.NEGATIVE_INFINITY, 0);
    long best = none;
    for (int k = 0, size = block.size(); k < size; k++) {
      double value = Math.fma((double) kernel[rj + k] - kernel[ri + k], step, gradient[k]);
      gradient[k] = value;
      best = larger(best, rank(value + barrier[k], k));
    }
    return best == none ? -1 : (int) ~best & (SHORT - 1);
  }

  private static int shortPartner(SmoBlock block, float[] kernel, int ri, int i, double tolerance) {
    double[] gradient = block.gradient;
    double[] diagonal = block.diagonal;
    double[] barrier = block.fallBarrier;
    long none = rank(0, 0);
    long best = none;
    long violated = 0;
    for (int k = 0, size = block.size(); k < size; k++) {
      double slope = gradient[i] - (gradient[k] + barrier[k]);
      double curvature = Math.fma(kernel[ri + k], -2.0, diagonal[k] + diagonal[i]);
      curvature = (curvature + Math.abs(curvature)) / 2;
      violated |= Double.doubleToRawLongBits(tolerance - slope);
      best = larger(best, rank(slope * Math.abs(slope) / (curvature + MIN_CURVATURE), k));
    }
    return violated >= 0 || best == none ? -1 : (int) ~best & (SHORT - 1);
  }

  /** Returns a number that is larger for a larger score, and of equals for the first variable. */
  private static long rank(double score, int variable) {
    long bits = Double.doubleToRawLongBits(score);
    return (((bits ^ (bits >> 63 >>> 1)) >> 1) | (SHORT - 1)) - variable;
  }

  private static long larger(long one, long other) {
    long difference = one - other;
    return one - (difference & (difference >> 63));
  }

  /** Returns the first index with the highest score above the floor, or −1. */
  private int bestOfLanes(double floor) {
    int best = -1;
    double largest = floor;
    for (int lane = 0; lane < SUM_LANES; lane++) {
      int index = (int) lanes[PLACE + lane] + lane;
      if (lanes[SCORE + lane] > largest || (lanes[SCORE + lane] == largest && index < best)) {
        largest = lanes[SCORE + lane];
        best = index;
      }
    }
    return best;
  }

  private static final class Scan extends Loop {
    private final boolean update;

    Scan(boolean update) {
      this.update = update;
    }

    @Override
    protected int emptyCalls() {
      return MANY_EMPTY_CALLS;
    }

    @Override
    public IntConsumer warmUp() {
      float[] kernel = LanesF32.warmUpArray();
      double[] ones = LanesF64.warmUpArray();
      double[] lanes = new double[3 * SUM_LANES];
      return update
          ? steps -> wideUpdate(kernel, 0, 0, 1, ones, ones, steps * SUM_LANES, lanes)
          : steps -> widePartner(kernel, 0, 0, ones, ones, ones, steps * SUM_LANES, lanes);
    }
  }
}
