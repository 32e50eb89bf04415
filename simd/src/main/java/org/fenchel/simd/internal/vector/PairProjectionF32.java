package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * Projects pairs onto a disc, as the gradients of a grey image need. In one pass, waiting for
 * memory overlaps with the roots and quotients.
 */
public final class PairProjectionF32 extends Loop {
  public static final PairProjectionF32 PROJECT = new PairProjectionF32();

  private PairProjectionF32() {}

  /** Sets {@code (u, v) = (x, y)·r/max(r, ‖(x, y)‖)} for a positive radius. */
  void run(float radius, Dense x, Dense y, Dense u, Dense v, int from, int to) {
    int done = isWide(to - from) ? (to - from) & -LANES : 0;
    if (done > 0) {
      wide(
          radius,
          x.floats(),
          x.offset() + from,
          y.floats(),
          y.offset() + from,
          u.floats(),
          u.offset() + from,
          v.floats(),
          v.offset() + from,
          done);
    }
    int rest = from + done;
    if (rest < to) {
      plain(
          radius,
          x.floats(),
          x.offset() + rest,
          y.floats(),
          y.offset() + rest,
          u.floats(),
          u.offset() + rest,
          v.floats(),
          v.offset() + rest,
          to - rest);
    }
  }

  private static void wide(
      float radius,
      float[] x,
      int xi,
      float[] y,
      int yi,
      float[] u,
      int ui,
      float[] v,
      int vi,
      int n) {
    FloatVector r = EXACT.cast(FloatVector.broadcast(SPECIES, radius));
    for (int i = 0; i < n; i += LANES) {
      FloatVector p = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
      FloatVector q = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
      FloatVector norm = q.fma(q, p.mul(p)).sqrt();
      FloatVector factor = r.div(norm.blend(r, norm.compare(LT, r)));
      p.mul(factor).intoArray(u, ui + i);
      q.mul(factor).intoArray(v, vi + i);
    }
  }

  private static void plain(
      float radius,
      float[] x,
      int xi,
      float[] y,
      int yi,
      float[] u,
      int ui,
      float[] v,
      int vi,
      int n) {
    for (int i = 0; i < n; i++) {
      float p = x[xi + i];
      float q = y[yi + i];
      float factor = radius / Math.max(radius, (float) Math.sqrt(Math.fma(q, q, p * p)));
      u[ui + i] = p * factor;
      v[vi + i] = q * factor;
    }
  }

  @Override
  public IntConsumer warmUp() {
    float[] in = LanesF32.warmUpArray();
    float[] out = LanesF32.warmUpArray();
    return steps -> wide(1, in, 0, in, 0, out, 0, out, 0, steps * LANES);
  }
}
