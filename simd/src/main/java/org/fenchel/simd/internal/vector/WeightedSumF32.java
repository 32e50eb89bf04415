package org.fenchel.simd.internal.vector;

import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.Arrays;
import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/** {@code out[i] = Σₜ w[t]·x[offsets[t] + i]}, as one chain of fused multiply-adds for each i. */
public final class WeightedSumF32 extends Loop {
  public static final WeightedSumF32 SUM = new WeightedSumF32();

  private WeightedSumF32() {}

  /** The output must not overlap what is read. */
  void run(float[] w, int[] offsets, int terms, float[] x, int xi, float[] out, int oi, int n) {
    if (n >= LANES && terms > 0 && isWide((long) n * terms)) {
      wide(w, offsets, terms, x, xi, out, oi, n);
      return;
    }
    Arrays.fill(out, oi, oi + n, 0);
    for (int t = 0; t < terms; t++) {
      float weight = w[t];
      int from = xi + offsets[t];
      for (int i = 0; i < n; i++) {
        out[oi + i] = Math.fma(x[from + i], weight, out[oi + i]);
      }
    }
  }

  /** Four sums hide the latency. Those that would pass the end step back and repeat some work. */
  private static void wide(
      float[] w, int[] offsets, int terms, float[] x, int xi, float[] out, int oi, int n) {
    for (int i = 0; i < n; i += 4 * LANES) {
      int i0 = Math.min(i, n - LANES);
      int i1 = Math.min(i + LANES, n - LANES);
      int i2 = Math.min(i + 2 * LANES, n - LANES);
      int i3 = Math.min(i + 3 * LANES, n - LANES);
      FloatVector s0 = EXACT.cast(FloatVector.zero(SPECIES));
      FloatVector s1 = s0;
      FloatVector s2 = s0;
      FloatVector s3 = s0;
      for (int t = 0; t < terms; t++) {
        FloatVector weight = EXACT.cast(FloatVector.broadcast(SPECIES, w[t]));
        int from = xi + offsets[t];
        s0 = EXACT.cast(FloatVector.fromArray(SPECIES, x, from + i0)).fma(weight, EXACT.cast(s0));
        s1 = EXACT.cast(FloatVector.fromArray(SPECIES, x, from + i1)).fma(weight, EXACT.cast(s1));
        s2 = EXACT.cast(FloatVector.fromArray(SPECIES, x, from + i2)).fma(weight, EXACT.cast(s2));
        s3 = EXACT.cast(FloatVector.fromArray(SPECIES, x, from + i3)).fma(weight, EXACT.cast(s3));
      }
      EXACT.cast(s0).intoArray(out, oi + i0);
      EXACT.cast(s1).intoArray(out, oi + i1);
      EXACT.cast(s2).intoArray(out, oi + i2);
      EXACT.cast(s3).intoArray(out, oi + i3);
    }
  }

  @Override
  public IntConsumer warmUp() {
    float[] ones = LanesF32.warmUpArray();
    float[] out = LanesF32.warmUpArray();
    int[] offsets = new int[WARM_UP_STEPS];
    return steps -> wide(ones, offsets, steps, ones, 0, out, 0, 2 * steps * LANES);
  }
}
