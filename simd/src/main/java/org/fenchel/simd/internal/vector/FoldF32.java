package org.fenchel.simd.internal.vector;

import static org.fenchel.simd.internal.loop.LanesF32.SUM_LANES;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * A reduction. Element {@code i} goes into lane {@code i mod WIDTH}, and the lanes are joined in
 * order, because the order of {@code reduceLanes} changes when it is compiled.
 */
public abstract class FoldF32 extends Loop {
  /** Two vectors of sums hide most of the latency of an addition. */
  public static final int WIDTH = 2 * SUM_LANES;

  /** Folds a multiple of {@link #WIDTH} elements into the lanes. */
  abstract void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes);

  abstract void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes);

  /** Returns the result for no elements. */
  double identity() {
    return 0;
  }

  double join(double left, double right) {
    return left + right;
  }

  public final double run(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
    double result = identity();
    Arrays.fill(lanes, 0, WIDTH, result);
    int done = isWide(n) ? n & -WIDTH : 0;
    if (done > 0) {
      wide(x, xi, y, yi, done, lanes);
    }
    if (done < n) {
      plain(x, xi + done, y, yi + done, n - done, lanes);
    }
    for (int lane = 0; lane < WIDTH; lane++) {
      result = join(result, lanes[lane]);
    }
    return result;
  }

  @Override
  public final IntConsumer warmUp() {
    float[] in = LanesF32.warmUpArray();
    double[] lanes = new double[WIDTH];
    return steps -> wide(in, 0, in, 0, steps * WIDTH, lanes);
  }
}
