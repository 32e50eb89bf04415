package org.fenchel.simd.internal.vector;

import static org.fenchel.simd.internal.loop.LanesF32.LANES;

import java.util.function.IntConsumer;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * A loop {@code outᵢ = op(a, b, xᵢ, yᵢ, outᵢ)}, where each operation ignores what it does not need.
 */
public abstract class ElementwiseF32 extends Loop {
  /** Does a whole number of vectors. */
  protected abstract void wide(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n);

  protected abstract void plain(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n);

  public final void run(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
    int done = isWide(n) ? n & -LANES : 0;
    if (done > 0) {
      wide(a, b, x, xi, y, yi, out, oi, done);
    }
    if (done < n) {
      plain(a, b, x, xi + done, y, yi + done, out, oi + done, n - done);
    }
  }

  public final void inPlace(float a, float b, float[] x, int xi, int n) {
    run(a, b, x, xi, x, xi, x, xi, n);
  }

  /** Runs over whole arrays, on all threads. */
  final void run(Chunks chunks, double a, double b, Dense x, Dense y, Dense out) {
    chunks.forEach(
        out.length(),
        (worker, from, to) ->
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
  public final IntConsumer warmUp() {
    float[] in = LanesF32.warmUpArray();
    float[] out = LanesF32.warmUpArray();
    return steps -> wide(1, 1, in, 0, in, 0, out, 0, steps * LANES);
  }
}
