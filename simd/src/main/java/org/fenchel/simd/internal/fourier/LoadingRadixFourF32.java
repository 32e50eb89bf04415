package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.Loop;

/**
 * A first stage of {@link EvenRadixF32#FOUR} that reads its rows from an array, and so saves the
 * copy into panels. Its plain form is that copy and that butterfly.
 */
public final class LoadingRadixFourF32 extends Loop {
  public static final LoadingRadixFourF32 LOAD = new LoadingRadixFourF32();

  private LoadingRadixFourF32() {}

  /**
   * Fills panels that lie {@code span} apart, from {@code rows[k]} into each plane of the source.
   */
  static void wide(
      float[] re,
      int reAt,
      float[] im,
      int imAt,
      int[] rows,
      float[] z,
      int start,
      int span,
      int panels,
      float[] w,
      int count) {
    int quarter = w.length / 6;
    int leg = quarter * ROW;
    for (int k = 0, v = 0; k < count; ) {
      int x0 = rows[k] + v * LANES;
      int x1 = rows[k + quarter] + v * LANES;
      int x2 = rows[k + 2 * quarter] + v * LANES;
      int x3 = rows[k + 3 * quarter] + v * LANES;
      int i = start + v * span + k * ROW;
      int t = 6 * k;
      FloatVector r0 = EXACT.cast(FloatVector.fromArray(SPECIES, re, reAt + x0));
      FloatVector i0 = EXACT.cast(FloatVector.fromArray(SPECIES, im, imAt + x0));
      FloatVector r1 = EXACT.cast(FloatVector.fromArray(SPECIES, re, reAt + x1));
      FloatVector i1 = EXACT.cast(FloatVector.fromArray(SPECIES, im, imAt + x1));
      FloatVector r2 = EXACT.cast(FloatVector.fromArray(SPECIES, re, reAt + x2));
      FloatVector i2 = EXACT.cast(FloatVector.fromArray(SPECIES, im, imAt + x2));
      FloatVector r3 = EXACT.cast(FloatVector.fromArray(SPECIES, re, reAt + x3));
      FloatVector i3 = EXACT.cast(FloatVector.fromArray(SPECIES, im, imAt + x3));
      FloatVector ar = EXACT.cast(r0.add(r2));
      FloatVector ai = EXACT.cast(i0.add(i2));
      FloatVector br = EXACT.cast(r0.sub(r2));
      FloatVector bi = EXACT.cast(i0.sub(i2));
      FloatVector cr = EXACT.cast(r1.add(r3));
      FloatVector ci = EXACT.cast(i1.add(i3));
      FloatVector dr = EXACT.cast(r1.sub(r3));
      FloatVector di = EXACT.cast(i1.sub(i3));
      EXACT.cast(ar.add(cr)).intoArray(z, i);
      EXACT.cast(ai.add(ci)).intoArray(z, i + LANES);
      r1 = EXACT.cast(br.add(di));
      i1 = EXACT.cast(bi.sub(dr));
      r2 = EXACT.cast(ar.sub(cr));
      i2 = EXACT.cast(ai.sub(ci));
      r3 = EXACT.cast(br.sub(di));
      i3 = EXACT.cast(bi.add(dr));
      FloatVector w1r = EXACT.cast(FloatVector.broadcast(SPECIES, w[t]));
      FloatVector w1i = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 1]));
      EXACT.cast(EXACT.cast(r1.mul(w1r)).sub(EXACT.cast(i1.mul(w1i)))).intoArray(z, i + leg);
      EXACT
          .cast(EXACT.cast(r1.mul(w1i)).add(EXACT.cast(i1.mul(w1r))))
          .intoArray(z, i + leg + LANES);
      FloatVector w2r = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 2]));
      FloatVector w2i = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 3]));
      EXACT.cast(EXACT.cast(r2.mul(w2r)).sub(EXACT.cast(i2.mul(w2i)))).intoArray(z, i + 2 * leg);
      EXACT
          .cast(EXACT.cast(r2.mul(w2i)).add(EXACT.cast(i2.mul(w2r))))
          .intoArray(z, i + 2 * leg + LANES);
      FloatVector w3r = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 4]));
      FloatVector w3i = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 5]));
      EXACT.cast(EXACT.cast(r3.mul(w3r)).sub(EXACT.cast(i3.mul(w3i)))).intoArray(z, i + 3 * leg);
      EXACT
          .cast(EXACT.cast(r3.mul(w3i)).add(EXACT.cast(i3.mul(w3r))))
          .intoArray(z, i + 3 * leg + LANES);

      if (++v == panels) {
        v = 0;
        k++;
      }
    }
  }

  @Override
  public IntConsumer warmUp() {
    float[] z = new float[8 * WARM_UP_STEPS * ROW];
    float[] w = new float[6 * WARM_UP_STEPS];
    int[] rows = new int[4 * WARM_UP_STEPS];
    return steps -> wide(z, 0, z, 0, rows, z, 0, ROW, 2, w, steps);
  }
}
