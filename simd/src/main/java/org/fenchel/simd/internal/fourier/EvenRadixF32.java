package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;

/** The butterflies whose roots of unity are ±1 and ±i. */
public final class EvenRadixF32 {
  /** {@code y = (x₀ + x₁, x₀ − x₁)}. */
  public static final ButterflyF32 TWO =
      new ButterflyF32(2) {
        @Override
        void wide(float[] z, int start, int leg, float[] w, int count) {
          for (int b = 0, i = start, t = 0; b < count; b++) {
            FloatVector r0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
            FloatVector i0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES));
            FloatVector r1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg));
            FloatVector i1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg + LANES));
            FloatVector dr = EXACT.cast(r0.sub(r1));
            FloatVector di = EXACT.cast(i0.sub(i1));
            EXACT.cast(r0.add(r1)).intoArray(z, i);
            EXACT.cast(i0.add(i1)).intoArray(z, i + LANES);
            FloatVector w1r = EXACT.cast(FloatVector.broadcast(SPECIES, w[t]));
            FloatVector w1i = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 1]));
            EXACT.cast(EXACT.cast(dr.mul(w1r)).sub(EXACT.cast(di.mul(w1i)))).intoArray(z, i + leg);
            EXACT
                .cast(EXACT.cast(dr.mul(w1i)).add(EXACT.cast(di.mul(w1r))))
                .intoArray(z, i + leg + LANES);
            i += ROW;
            t += 2;
            if (t == w.length) {
              t = 0;
              i += leg;
            }
          }
        }

        @Override
        void plain(float[] z, int start, int leg, float[] w, int count) {
          for (int b = 0, first = start, t = 0; b < count; b++) {
            for (int i = first; i < first + LANES; i++) {
              float r0 = z[i];
              float i0 = z[i + LANES];
              float r1 = z[i + leg];
              float i1 = z[i + leg + LANES];
              float dr = r0 - r1;
              float di = i0 - i1;
              z[i] = r0 + r1;
              z[i + LANES] = i0 + i1;
              z[i + leg] = dr * w[t] - di * w[t + 1];
              z[i + leg + LANES] = dr * w[t + 1] + di * w[t];
            }
            first += ROW;
            t += 2;
            if (t == w.length) {
              t = 0;
              first += leg;
            }
          }
        }
      };

  /** {@link #TWO} as the last stage, whose rows are neighbours and whose twiddle factor is 1. */
  public static final ButterflyF32 LAST_TWO =
      new ButterflyF32(2) {
        @Override
        void wide(float[] z, int start, int leg, float[] w, int count) {
          for (int i = start, end = start + 2 * ROW * count; i < end; i += 2 * ROW) {
            FloatVector r0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
            FloatVector i0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES));
            FloatVector r1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + ROW));
            FloatVector i1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + ROW + LANES));
            r0.add(r1).intoArray(z, i);
            i0.add(i1).intoArray(z, i + LANES);
            r0.sub(r1).intoArray(z, i + ROW);
            i0.sub(i1).intoArray(z, i + ROW + LANES);
          }
        }

        @Override
        void plain(float[] z, int start, int leg, float[] w, int count) {
          for (int first = start; first < start + 2 * ROW * count; first += 2 * ROW) {
            for (int i = first; i < first + ROW; i++) {
              float x = z[i];
              z[i] = x + z[i + ROW];
              z[i + ROW] = x - z[i + ROW];
            }
          }
        }
      };

  /**
   * {@code y = (a + c, b − id, a − c, b + id)}, with {@code a, b = x₀ ± x₂} and {@code c, d = x₁ ±
   * x₃}.
   */
  public static final ButterflyF32 FOUR =
      new ButterflyF32(4) {
        @Override
        void wide(float[] z, int start, int leg, float[] w, int count) {
          for (int b = 0, i = start, t = 0; b < count; b++) {
            FloatVector r0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
            FloatVector i0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES));
            FloatVector r1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg));
            FloatVector i1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg + LANES));
            FloatVector r2 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 2 * leg));
            FloatVector i2 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 2 * leg + LANES));
            FloatVector r3 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 3 * leg));
            FloatVector i3 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 3 * leg + LANES));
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
            EXACT
                .cast(EXACT.cast(r2.mul(w2r)).sub(EXACT.cast(i2.mul(w2i))))
                .intoArray(z, i + 2 * leg);
            EXACT
                .cast(EXACT.cast(r2.mul(w2i)).add(EXACT.cast(i2.mul(w2r))))
                .intoArray(z, i + 2 * leg + LANES);
            FloatVector w3r = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 4]));
            FloatVector w3i = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 5]));
            EXACT
                .cast(EXACT.cast(r3.mul(w3r)).sub(EXACT.cast(i3.mul(w3i))))
                .intoArray(z, i + 3 * leg);
            EXACT
                .cast(EXACT.cast(r3.mul(w3i)).add(EXACT.cast(i3.mul(w3r))))
                .intoArray(z, i + 3 * leg + LANES);
            i += ROW;
            t += 6;
            if (t == w.length) {
              t = 0;
              i += 3 * leg;
            }
          }
        }

        @Override
        void plain(float[] z, int start, int leg, float[] w, int count) {
          for (int b = 0, first = start, t = 0; b < count; b++) {
            for (int i = first; i < first + LANES; i++) {
              float r0 = z[i];
              float i0 = z[i + LANES];
              float r1 = z[i + leg];
              float i1 = z[i + leg + LANES];
              float r2 = z[i + 2 * leg];
              float i2 = z[i + 2 * leg + LANES];
              float r3 = z[i + 3 * leg];
              float i3 = z[i + 3 * leg + LANES];
              float ar = r0 + r2;
              float ai = i0 + i2;
              float br = r0 - r2;
              float bi = i0 - i2;
              float cr = r1 + r3;
              float ci = i1 + i3;
              float dr = r1 - r3;
              float di = i1 - i3;
              z[i] = ar + cr;
              z[i + LANES] = ai + ci;
              r1 = br + di;
              i1 = bi - dr;
              r2 = ar - cr;
              i2 = ai - ci;
              r3 = br - di;
              i3 = bi + dr;
              z[i + leg] = r1 * w[t] - i1 * w[t + 1];
              z[i + leg + LANES] = r1 * w[t + 1] + i1 * w[t];
              z[i + 2 * leg] = r2 * w[t + 2] - i2 * w[t + 3];
              z[i + 2 * leg + LANES] = r2 * w[t + 3] + i2 * w[t + 2];
              z[i + 3 * leg] = r3 * w[t + 4] - i3 * w[t + 5];
              z[i + 3 * leg + LANES] = r3 * w[t + 5] + i3 * w[t + 4];
            }
            first += ROW;
            t += 6;
            if (t == w.length) {
              t = 0;
              first += 3 * leg;
            }
          }
        }
      };

  private EvenRadixF32() {}
}
