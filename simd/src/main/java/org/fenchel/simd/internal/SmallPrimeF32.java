package org.fenchel.simd.internal;

import static org.fenchel.simd.internal.LanesF32.EXACT;
import static org.fenchel.simd.internal.LanesF32.LANES;
import static org.fenchel.simd.internal.LanesF32.SPECIES;
import static org.fenchel.simd.internal.PanelTransformF32.ROW;

import jdk.incubator.vector.FloatVector;
import org.fenchel.kernel.internal.fourier.Roots;

/** The butterflies of {@link AnyPrimeF32} for 3 and 5, unrolled so that they stay in registers. */
final class SmallPrimeF32 {
  private static final float HALF = 0.5f;
  private static final float SIN_THIRD = (float) -Roots.imaginary(1, 3);
  private static final float COS_1 = (float) Roots.real(1, 5);
  private static final float COS_2 = (float) Roots.real(2, 5);
  private static final float SIN_1 = (float) -Roots.imaginary(1, 5);
  private static final float SIN_2 = (float) -Roots.imaginary(2, 5);

  static final ButterflyF32 THREE =
      new ButterflyF32(3) {
        @Override
        void wide(float[] z, int start, int leg, float[] w, int count) {
          for (int b = 0, i = start, t = 0; b < count; b++) {
            FloatVector r0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
            FloatVector i0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES));
            FloatVector r1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg));
            FloatVector i1 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg + LANES));
            FloatVector r2 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 2 * leg));
            FloatVector i2 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 2 * leg + LANES));
            FloatVector sr = r1.add(r2);
            FloatVector si = i1.add(i2);
            FloatVector ar = r0.sub(sr.mul(HALF));
            FloatVector ai = i0.sub(si.mul(HALF));
            FloatVector br = r1.sub(r2).mul(SIN_THIRD);
            FloatVector bi = i1.sub(i2).mul(SIN_THIRD);
            r0.add(sr).intoArray(z, i);
            i0.add(si).intoArray(z, i + LANES);
            r1 = ar.add(bi);
            i1 = ai.sub(br);
            r2 = ar.sub(bi);
            i2 = ai.add(br);
            r1.mul(w[t]).sub(i1.mul(w[t + 1])).intoArray(z, i + leg);
            r1.mul(w[t + 1]).add(i1.mul(w[t])).intoArray(z, i + leg + LANES);
            r2.mul(w[t + 2]).sub(i2.mul(w[t + 3])).intoArray(z, i + 2 * leg);
            r2.mul(w[t + 3]).add(i2.mul(w[t + 2])).intoArray(z, i + 2 * leg + LANES);
            i += ROW;
            t += 4;
            if (t == w.length) {
              t = 0;
              i += 2 * leg;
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
              float sr = r1 + r2;
              float si = i1 + i2;
              float ar = r0 - sr * HALF;
              float ai = i0 - si * HALF;
              float br = (r1 - r2) * SIN_THIRD;
              float bi = (i1 - i2) * SIN_THIRD;
              z[i] = r0 + sr;
              z[i + LANES] = i0 + si;
              r1 = ar + bi;
              i1 = ai - br;
              r2 = ar - bi;
              i2 = ai + br;
              z[i + leg] = r1 * w[t] - i1 * w[t + 1];
              z[i + leg + LANES] = r1 * w[t + 1] + i1 * w[t];
              z[i + 2 * leg] = r2 * w[t + 2] - i2 * w[t + 3];
              z[i + 2 * leg + LANES] = r2 * w[t + 3] + i2 * w[t + 2];
            }
            first += ROW;
            t += 4;
            if (t == w.length) {
              t = 0;
              first += 2 * leg;
            }
          }
        }
      };

  static final ButterflyF32 FIVE =
      new ButterflyF32(5) {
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
            FloatVector r4 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 4 * leg));
            FloatVector i4 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 4 * leg + LANES));
            FloatVector s1r = r1.add(r4);
            FloatVector s1i = i1.add(i4);
            FloatVector s2r = r2.add(r3);
            FloatVector s2i = i2.add(i3);
            FloatVector d1r = r1.sub(r4);
            FloatVector d1i = i1.sub(i4);
            FloatVector d2r = r2.sub(r3);
            FloatVector d2i = i2.sub(i3);
            r0.add(s1r).add(s2r).intoArray(z, i);
            i0.add(s1i).add(s2i).intoArray(z, i + LANES);
            FloatVector a1r = r0.add(s1r.mul(COS_1)).add(s2r.mul(COS_2));
            FloatVector a1i = i0.add(s1i.mul(COS_1)).add(s2i.mul(COS_2));
            FloatVector a2r = r0.add(s1r.mul(COS_2)).add(s2r.mul(COS_1));
            FloatVector a2i = i0.add(s1i.mul(COS_2)).add(s2i.mul(COS_1));
            FloatVector b1r = d1r.mul(SIN_1).add(d2r.mul(SIN_2));
            FloatVector b1i = d1i.mul(SIN_1).add(d2i.mul(SIN_2));
            FloatVector b2r = d1r.mul(SIN_2).sub(d2r.mul(SIN_1));
            FloatVector b2i = d1i.mul(SIN_2).sub(d2i.mul(SIN_1));
            r1 = a1r.add(b1i);
            i1 = a1i.sub(b1r);
            r2 = a2r.add(b2i);
            i2 = a2i.sub(b2r);
            r3 = a2r.sub(b2i);
            i3 = a2i.add(b2r);
            r4 = a1r.sub(b1i);
            i4 = a1i.add(b1r);
            r1.mul(w[t]).sub(i1.mul(w[t + 1])).intoArray(z, i + leg);
            r1.mul(w[t + 1]).add(i1.mul(w[t])).intoArray(z, i + leg + LANES);
            r2.mul(w[t + 2]).sub(i2.mul(w[t + 3])).intoArray(z, i + 2 * leg);
            r2.mul(w[t + 3]).add(i2.mul(w[t + 2])).intoArray(z, i + 2 * leg + LANES);
            r3.mul(w[t + 4]).sub(i3.mul(w[t + 5])).intoArray(z, i + 3 * leg);
            r3.mul(w[t + 5]).add(i3.mul(w[t + 4])).intoArray(z, i + 3 * leg + LANES);
            r4.mul(w[t + 6]).sub(i4.mul(w[t + 7])).intoArray(z, i + 4 * leg);
            r4.mul(w[t + 7]).add(i4.mul(w[t + 6])).intoArray(z, i + 4 * leg + LANES);
            i += ROW;
            t += 8;
            if (t == w.length) {
              t = 0;
              i += 4 * leg;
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
              float r4 = z[i + 4 * leg];
              float i4 = z[i + 4 * leg + LANES];
              float s1r = r1 + r4;
              float s1i = i1 + i4;
              float s2r = r2 + r3;
              float s2i = i2 + i3;
              float d1r = r1 - r4;
              float d1i = i1 - i4;
              float d2r = r2 - r3;
              float d2i = i2 - i3;
              z[i] = r0 + s1r + s2r;
              z[i + LANES] = i0 + s1i + s2i;
              float a1r = r0 + s1r * COS_1 + s2r * COS_2;
              float a1i = i0 + s1i * COS_1 + s2i * COS_2;
              float a2r = r0 + s1r * COS_2 + s2r * COS_1;
              float a2i = i0 + s1i * COS_2 + s2i * COS_1;
              float b1r = d1r * SIN_1 + d2r * SIN_2;
              float b1i = d1i * SIN_1 + d2i * SIN_2;
              float b2r = d1r * SIN_2 - d2r * SIN_1;
              float b2i = d1i * SIN_2 - d2i * SIN_1;
              r1 = a1r + b1i;
              i1 = a1i - b1r;
              r2 = a2r + b2i;
              i2 = a2i - b2r;
              r3 = a2r - b2i;
              i3 = a2i + b2r;
              r4 = a1r - b1i;
              i4 = a1i + b1r;
              z[i + leg] = r1 * w[t] - i1 * w[t + 1];
              z[i + leg + LANES] = r1 * w[t + 1] + i1 * w[t];
              z[i + 2 * leg] = r2 * w[t + 2] - i2 * w[t + 3];
              z[i + 2 * leg + LANES] = r2 * w[t + 3] + i2 * w[t + 2];
              z[i + 3 * leg] = r3 * w[t + 4] - i3 * w[t + 5];
              z[i + 3 * leg + LANES] = r3 * w[t + 5] + i3 * w[t + 4];
              z[i + 4 * leg] = r4 * w[t + 6] - i4 * w[t + 7];
              z[i + 4 * leg + LANES] = r4 * w[t + 7] + i4 * w[t + 6];
            }
            first += ROW;
            t += 8;
            if (t == w.length) {
              t = 0;
              first += 4 * leg;
            }
          }
        }
      };

  private SmallPrimeF32() {}
}
