package org.fenchel.simd.internal;

import static org.fenchel.simd.internal.LanesF32.LANES;

import java.util.function.IntConsumer;
import org.fenchel.kernel.internal.Dense;

/**
 * A loop {@code outᵢ = op(a, b, xᵢ, yᵢ, outᵢ)}, where each operation ignores what it does not need.
 */
abstract class ElementwiseF32 extends Loop {
  /** Does a whole number of vectors. */
  abstract void wide(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n);

  abstract void plain(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n);

  final void run(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
    int done = isWide(n) ? n & -LANES : 0;
    if (done > 0) {
      wide(a, b, x, xi, y, yi, out, oi, done);
    }
    if (done < n) {
      plain(a, b, x, xi + done, y, yi + done, out, oi + done, n - done);
    }
  }

  final void inPlace(float a, float b, float[] x, int xi, int n) {
    run(a, b, x, xi, x, xi, x, xi, n);
  }

  /** Runs over whole arrays, on all threads. */
  final void run(Chunks chunks, double a, double b, Dense x, Dense y, Dense out) {
    chunks.forEach(
        out.length(),
        (seat, from, to) ->
            run(
                (float) a,
                (float) b,
                x.floats(),
                x.offset() + from,
                y.floats(),
                y.offset() + from,
                out.floats(),
                out.offset() + from,
                to - from));
  }

  @Override
  final IntConsumer drill() {
    float[] in = LanesF32.drillArray();
    float[] out = LanesF32.drillArray();
    return steps -> wide(1, 1, in, 0, in, 0, out, 0, steps * LANES);
  }
}
