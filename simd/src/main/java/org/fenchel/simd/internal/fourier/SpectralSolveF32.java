package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.Loop;

/**
 * {@code B = g·(B + A·conj H)} and then {@code A = B·H}, on two transformed panels. Its plain form
 * is the element-wise kernels that {@code Fourier.solveNormal} calls.
 */
public final class SpectralSolveF32 extends Loop {
  public static final SpectralSolveF32 SOLVE = new SpectralSolveF32();

  private SpectralSolveF32() {}

  /**
   * {@code A} begins at {@code first}, and {@code B} at {@code second}. Frequency k is {@code
   * order[k]} into each.
   */
  static void wide(
      float[] z,
      int first,
      int second,
      int[] order,
      PlanesF32 h,
      float[] g,
      int gi,
      int hi,
      int count) {
    for (int k = 0; k < count; k++) {
      int a = first + order[k];
      int b = second + order[k];
      FloatVector hr = EXACT.cast(FloatVector.fromArray(SPECIES, h.re, h.reAt + hi + k * LANES));
      FloatVector him = EXACT.cast(FloatVector.fromArray(SPECIES, h.im, h.imAt + hi + k * LANES));
      FloatVector gain = EXACT.cast(FloatVector.fromArray(SPECIES, g, gi + k * LANES));
      FloatVector ar = EXACT.cast(FloatVector.fromArray(SPECIES, z, a));
      FloatVector ai = EXACT.cast(FloatVector.fromArray(SPECIES, z, a + LANES));
      FloatVector xr =
          EXACT.cast(
              EXACT
                  .cast(FloatVector.fromArray(SPECIES, z, b))
                  .add(ar.mul(hr).add(ai.mul(him)))
                  .mul(gain));
      FloatVector xi =
          EXACT.cast(
              EXACT
                  .cast(FloatVector.fromArray(SPECIES, z, b + LANES))
                  .add(ai.mul(hr).sub(ar.mul(him)))
                  .mul(gain));
      xr.intoArray(z, b);
      xi.intoArray(z, b + LANES);
      EXACT.cast(xr.mul(hr).sub(xi.mul(him))).intoArray(z, a);
      EXACT.cast(xr.mul(him).add(xi.mul(hr))).intoArray(z, a + LANES);
    }
  }

  @Override
  public IntConsumer warmUp() {
    PlanesF32 zeros = PlanesF32.zeros(WARM_UP_STEPS * ROW);
    int[] order = new int[WARM_UP_STEPS];
    return steps -> wide(zeros.re, 0, 0, order, zeros, zeros.im, 0, 0, steps);
  }
}
