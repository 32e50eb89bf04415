package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.F2D;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF32.NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.SUMS;
import static org.fenchel.simd.internal.loop.LanesF32.SUM_LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** {@code max x}, which keeps a NaN. */
public final class LargestF32 extends FoldF32 {
  public static final LargestF32 LARGEST = new LargestF32();

  private LargestF32() {}

  @Override
  void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
    DoubleVector max0 = DoubleVector.fromArray(SUMS, lanes, 0);
    DoubleVector max1 = DoubleVector.fromArray(SUMS, lanes, SUM_LANES);
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector u0 =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, x, xi + i))
                  .convertShape(F2D, SUMS, 0));
      DoubleVector u1 =
          EXACT_SUM.cast(
              EXACT_NARROW
                  .cast(FloatVector.fromArray(NARROW, x, xi + i + SUM_LANES))
                  .convertShape(F2D, SUMS, 0));
      max0 = EXACT_SUM.cast(max0).max(u0);
      max1 = EXACT_SUM.cast(max1).max(u1);
    }
    EXACT_SUM.cast(max0).intoArray(lanes, 0);
    EXACT_SUM.cast(max1).intoArray(lanes, SUM_LANES);
  }

  @Override
  void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
    for (int i = 0; i < n; i++) {
      int lane = i & (WIDTH - 1);
      lanes[lane] = Math.max(lanes[lane], x[xi + i]);
    }
  }

  @Override
  double identity() {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  double join(double left, double right) {
    return Math.max(left, right);
  }
}
