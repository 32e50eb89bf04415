package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.F2D;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF32.NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.SUMS;
import static org.fenchel.simd.internal.loop.LanesF32.SUM_LANES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.LanesF64;
import org.fenchel.simd.internal.loop.Loop;

/** The loops that read this precision and write the one in which sums accumulate. */
public final class WideningF32 {
  public static final Widen WIDEN = new Widen();
  public static final AddFour ADD_FOUR = new AddFour();

  private WideningF32() {}

  /** {@code out = x}. */
  static final class Widen extends Loop {
    void run(float[] x, int xi, double[] out, int oi, int n) {
      int done = isWide(n) ? n & -SUM_LANES : 0;
      if (done > 0) {
        wide(x, xi, out, oi, done);
      }
      for (int i = done; i < n; i++) {
        out[oi + i] = x[xi + i];
      }
    }

    private static void wide(float[] x, int xi, double[] out, int oi, int n) {
      for (int i = 0; i < n; i += SUM_LANES) {
        EXACT_SUM
            .cast(
                EXACT_NARROW
                    .cast(FloatVector.fromArray(NARROW, x, xi + i))
                    .convertShape(F2D, SUMS, 0))
            .intoArray(out, oi + i);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] in = LanesF32.warmUpArray();
      double[] out = LanesF64.warmUpArray();
      return steps -> wide(in, 0, out, 0, steps * SUM_LANES);
    }
  }

  /** {@code sum += a·w + b·x + c·y + d·z}, in that order. Four rows share one pass over the sum. */
  public static final class AddFour extends Loop {
    /**
     * Adds {@code coefficients[first + r]} times row {@code r} of a matrix, for {@code rows} rows.
     */
    public void addRows(
        float[] matrix,
        int start,
        int stride,
        int rows,
        double[] coefficients,
        int first,
        double[] sum,
        int si,
        int n) {
      for (int r = 0; r < rows; r += 4) {
        // Missing rows repeat the last one with a zero coefficient.
        int last = rows - 1;
        run(
            coefficients[first + r],
            matrix,
            start + r * stride,
            r + 1 > last ? 0 : coefficients[first + r + 1],
            matrix,
            start + Math.min(r + 1, last) * stride,
            r + 2 > last ? 0 : coefficients[first + r + 2],
            matrix,
            start + Math.min(r + 2, last) * stride,
            r + 3 > last ? 0 : coefficients[first + r + 3],
            matrix,
            start + Math.min(r + 3, last) * stride,
            sum,
            si,
            n);
      }
    }

    public void run(
        double a,
        float[] w,
        int wi,
        double b,
        float[] x,
        int xi,
        double c,
        float[] y,
        int yi,
        double d,
        float[] z,
        int zi,
        double[] sum,
        int si,
        int n) {
      int done = isWide(4L * n) ? n & -SUM_LANES : 0;
      if (done > 0) {
        wide(a, w, wi, b, x, xi, c, y, yi, d, z, zi, sum, si, done);
      }
      for (int i = done; i < n; i++) {
        double half = Math.fma(x[xi + i], b, Math.fma(w[wi + i], a, sum[si + i]));
        sum[si + i] = Math.fma(z[zi + i], d, Math.fma(y[yi + i], c, half));
      }
    }

    private static void wide(
        double a,
        float[] w,
        int wi,
        double b,
        float[] x,
        int xi,
        double c,
        float[] y,
        int yi,
        double d,
        float[] z,
        int zi,
        double[] sum,
        int si,
        int n) {
      if (n == 0) {
        return;
      }
      for (int i = 0; i < n; i += SUM_LANES) {
        DoubleVector ws =
            EXACT_SUM.cast(
                EXACT_NARROW
                    .cast(FloatVector.fromArray(NARROW, w, wi + i))
                    .convertShape(F2D, SUMS, 0));
        DoubleVector xs =
            EXACT_SUM.cast(
                EXACT_NARROW
                    .cast(FloatVector.fromArray(NARROW, x, xi + i))
                    .convertShape(F2D, SUMS, 0));
        DoubleVector ys =
            EXACT_SUM.cast(
                EXACT_NARROW
                    .cast(FloatVector.fromArray(NARROW, y, yi + i))
                    .convertShape(F2D, SUMS, 0));
        DoubleVector zs =
            EXACT_SUM.cast(
                EXACT_NARROW
                    .cast(FloatVector.fromArray(NARROW, z, zi + i))
                    .convertShape(F2D, SUMS, 0));
        DoubleVector total = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, sum, si + i));
        total = ws.fma(EXACT_SUM.cast(DoubleVector.broadcast(SUMS, a)), total);
        total = xs.fma(EXACT_SUM.cast(DoubleVector.broadcast(SUMS, b)), total);
        total = ys.fma(EXACT_SUM.cast(DoubleVector.broadcast(SUMS, c)), total);
        zs.fma(EXACT_SUM.cast(DoubleVector.broadcast(SUMS, d)), total).intoArray(sum, si + i);
      }
    }

    @Override
    protected int emptyCalls() {
      return MANY_EMPTY_CALLS;
    }

    @Override
    public IntConsumer warmUp() {
      float[] in = LanesF32.warmUpArray();
      double[] sum = LanesF64.warmUpArray();
      return steps -> wide(1, in, 0, 1, in, 0, 1, in, 0, 1, in, 0, sum, 0, steps * SUM_LANES);
    }
  }
}
