package org.fenchel.simd.internal.matrix;

import static jdk.incubator.vector.VectorOperators.F2D;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF32.NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.SUMS;
import static org.fenchel.simd.internal.loop.LanesF32.SUM_LANES;

import java.util.Arrays;
import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * The products of four rows with one vector, which is loaded and widened once for them all. Element
 * {@code i} goes into lane {@code i mod SUM_LANES} of its row, and the lanes are joined in order.
 */
public final class FourDotsF32 extends Loop {
  public static final FourDotsF32 DOTS = new FourDotsF32();
  static final int ROWS = 4;

  /** The length of the scratch space. */
  static final int SCRATCH = ROWS * SUM_LANES;

  private FourDotsF32() {}

  /**
   * Takes the rows of {@code a} that begin at four places, and leaves their products first in the
   * lanes.
   */
  void run(float[] a, int a0, int a1, int a2, int a3, float[] x, int xi, int n, double[] lanes) {
    int done = isWide((long) ROWS * n) ? n & -SUM_LANES : 0;
    if (done > 0) {
      wide(a, a0, a1, a2, a3, x, xi, done, lanes);
    } else {
      Arrays.fill(lanes, 0, SCRATCH, 0);
    }
    lanes[0] = plain(a, a0, x, xi, done, n, lanes, 0);
    lanes[1] = plain(a, a1, x, xi, done, n, lanes, SUM_LANES);
    lanes[2] = plain(a, a2, x, xi, done, n, lanes, 2 * SUM_LANES);
    lanes[3] = plain(a, a3, x, xi, done, n, lanes, 3 * SUM_LANES);
  }

  private static void wide(
      float[] a, int a0, int a1, int a2, int a3, float[] x, int xi, int n, double[] lanes) {
    DoubleVector sum0 = DoubleVector.broadcast(SUMS, 0.0);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    for (int i = 0; i < n; i += SUM_LANES) {
      DoubleVector v =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, x, xi + i))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector u0 =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, a, a0 + i))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector u1 =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, a, a1 + i))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector u2 =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, a, a2 + i))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector u3 =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, a, a3 + i))
                  .convertShape(F2D, SUMS, 0));
      sum0 = u0.fma(v, EXACT_SUM.cast(sum0));
      sum1 = u1.fma(v, EXACT_SUM.cast(sum1));
      sum2 = u2.fma(v, EXACT_SUM.cast(sum2));
      sum3 = u3.fma(v, EXACT_SUM.cast(sum3));
    }
    EXACT_SUM.cast(sum0).intoArray(lanes, 0);
    EXACT_SUM.cast(sum1).intoArray(lanes, SUM_LANES);
    EXACT_SUM.cast(sum2).intoArray(lanes, 2 * SUM_LANES);
    EXACT_SUM.cast(sum3).intoArray(lanes, 3 * SUM_LANES);
  }

  /** Adds what is left of one row to its lanes, and returns their sum. */
  private static double plain(
      float[] a, int ai, float[] x, int xi, int from, int to, double[] lanes, int li) {
    for (int i = from; i < to; i++) {
      int lane = li + (i & (SUM_LANES - 1));
      lanes[lane] = Math.fma(a[ai + i], x[xi + i], lanes[lane]);
    }
    double sum = 0;
    for (int lane = 0; lane < SUM_LANES; lane++) {
      sum += lanes[li + lane];
    }
    return sum;
  }

  @Override
  public IntConsumer warmUp() {
    float[] in = LanesF32.warmUpArray();
    double[] lanes = new double[SCRATCH];
    return steps -> wide(in, 0, 0, 0, 0, in, 0, steps * SUM_LANES, lanes);
  }
}
