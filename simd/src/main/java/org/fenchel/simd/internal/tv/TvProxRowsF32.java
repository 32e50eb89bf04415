package org.fenchel.simd.internal.tv;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.pixel.LossRowsF32;

/**
 * The primal step for any data term, once a row holds {@code v = u + τ·div p}: {@code u⁺ =
 * prox_τg(v)}, and {@code ū = u⁺ + θ(u⁺ − u)} in place of {@code v}.
 */
public final class TvProxRowsF32 extends Loop {
  public static final TvProxRowsF32 EXTRAPOLATION = new TvProxRowsF32();

  private TvProxRowsF32() {}

  /** The row of {@code v} has room for its last element twice. */
  void run(
      PixelFit fit,
      double tau,
      float theta,
      float[] v,
      int vi,
      float[] f,
      int fi,
      float[] u,
      int ui,
      int n) {
    LossRowsF32.of(fit.loss()).freeProx((float) (tau * fit.weight()), v, vi, f, fi, v, vi, n);
    float low = (float) fit.low();
    float high = (float) fit.high();
    int done = isWide(n) ? n & -LANES : 0;
    if (done > 0) {
      wide(low, high, theta, v, vi, u, ui, done);
    }
    if (done < n) {
      plain(low, high, theta, v, vi + done, u, ui + done, n - done);
    }
    v[vi + n] = v[vi + n - 1];
  }

  private static void wide(
      float low, float high, float theta, float[] v, int vi, float[] u, int ui, int n) {
    for (int i = 0; i < n; i += LANES) {
      FloatVector free = EXACT.cast(FloatVector.fromArray(SPECIES, v, vi + i));
      FloatVector old = EXACT.cast(FloatVector.fromArray(SPECIES, u, ui + i));
      FloatVector next = free.blend(low, free.compare(LT, low)).blend(high, free.compare(GT, high));
      next.intoArray(u, ui + i);
      next.sub(old)
          .fma(EXACT.cast(FloatVector.broadcast(SPECIES, theta)), next)
          .intoArray(v, vi + i);
    }
  }

  private static void plain(
      float low, float high, float theta, float[] v, int vi, float[] u, int ui, int n) {
    for (int i = 0; i < n; i++) {
      float free = v[vi + i];
      float next = free > high ? high : free < low ? low : free;
      v[vi + i] = Math.fma(next - u[ui + i], theta, next);
      u[ui + i] = next;
    }
  }

  @Override
  public IntConsumer warmUp() {
    float[] ones = LanesF32.warmUpArray();
    return steps -> wide(0, 2, 1, ones, 0, ones, 0, steps * LANES);
  }
}
