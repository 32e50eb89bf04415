package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import org.fenchel.kernel.internal.fourier.Roots;

/** The butterflies of {@link AnyPrimeF32} for 3 and 5, unrolled so that they stay in registers. */
public final class SmallPrimeF32 {
  private static final float HALF = 0.5f;
  private static final float SIN_THIRD = (float) -Roots.imaginary(1, 3);
  private static final float COS_1 = (float) Roots.real(1, 5);
  private static final float COS_2 = (float) Roots.real(2, 5);
  private static final float SIN_1 = (float) -Roots.imaginary(1, 5);
  private static final float SIN_2 = (float) -Roots.imaginary(2, 5);

  public static final ButterflyF32 THREE =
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
            FloatVector sr = EXACT.cast(r1.add(r2));
            FloatVector si = EXACT.cast(i1.add(i2));
            FloatVector half = EXACT.cast(FloatVector.broadcast(SPECIES, HALF));
            FloatVector ar = EXACT.cast(r0.sub(EXACT.cast(sr.mul(half))));
            FloatVector ai = EXACT.cast(i0.sub(EXACT.cast(si.mul(half))));
            FloatVector sinThird = EXACT.cast(FloatVector.broadcast(SPECIES, SIN_THIRD));
            FloatVector br = EXACT.cast(EXACT.cast(r1.sub(r2)).mul(sinThird));
            FloatVector bi = EXACT.cast(EXACT.cast(i1.sub(i2)).mul(sinThird));
            EXACT.cast(r0.add(sr)).intoArray(z, i);
            EXACT.cast(i0.add(si)).intoArray(z, i + LANES);
            r1 = EXACT.cast(ar.add(bi));
            i1 = EXACT.cast(ai.sub(br));
            r2 = EXACT.cast(ar.sub(bi));
            i2 = EXACT.cast(ai.add(br));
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

  public static final ButterflyF32 FIVE =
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
            FloatVector s1r = EXACT.cast(r1.add(r4));
            FloatVector s1i = EXACT.cast(i1.add(i4));
            FloatVector s2r = EXACT.cast(r2.add(r3));
            FloatVector s2i = EXACT.cast(i2.add(i3));
            FloatVector d1r = EXACT.cast(r1.sub(r4));
            FloatVector d1i = EXACT.cast(i1.sub(i4));
            FloatVector d2r = EXACT.cast(r2.sub(r3));
            FloatVector d2i = EXACT.cast(i2.sub(i3));
            EXACT.cast(EXACT.cast(r0.add(s1r)).add(s2r)).intoArray(z, i);
            EXACT.cast(EXACT.cast(i0.add(s1i)).add(s2i)).intoArray(z, i + LANES);
            FloatVector cos1 = EXACT.cast(FloatVector.broadcast(SPECIES, COS_1));
            FloatVector cos2 = EXACT.cast(FloatVector.broadcast(SPECIES, COS_2));
            FloatVector a1r =
                EXACT.cast(
                    EXACT.cast(r0.add(EXACT.cast(s1r.mul(cos1)))).add(EXACT.cast(s2r.mul(cos2))));
            FloatVector a1i =
                EXACT.cast(
                    EXACT.cast(i0.add(EXACT.cast(s1i.mul(cos1)))).add(EXACT.cast(s2i.mul(cos2))));
            FloatVector a2r =
                EXACT.cast(
                    EXACT.cast(r0.add(EXACT.cast(s1r.mul(cos2)))).add(EXACT.cast(s2r.mul(cos1))));
            FloatVector a2i =
                EXACT.cast(
                    EXACT.cast(i0.add(EXACT.cast(s1i.mul(cos2)))).add(EXACT.cast(s2i.mul(cos1))));
            FloatVector sin1 = EXACT.cast(FloatVector.broadcast(SPECIES, SIN_1));
            FloatVector sin2 = EXACT.cast(FloatVector.broadcast(SPECIES, SIN_2));
            FloatVector b1r = EXACT.cast(EXACT.cast(d1r.mul(sin1)).add(EXACT.cast(d2r.mul(sin2))));
            FloatVector b1i = EXACT.cast(EXACT.cast(d1i.mul(sin1)).add(EXACT.cast(d2i.mul(sin2))));
            FloatVector b2r = EXACT.cast(EXACT.cast(d1r.mul(sin2)).sub(EXACT.cast(d2r.mul(sin1))));
            FloatVector b2i = EXACT.cast(EXACT.cast(d1i.mul(sin2)).sub(EXACT.cast(d2i.mul(sin1))));
            r1 = EXACT.cast(a1r.add(b1i));
            i1 = EXACT.cast(a1i.sub(b1r));
            r2 = EXACT.cast(a2r.add(b2i));
            i2 = EXACT.cast(a2i.sub(b2r));
            r3 = EXACT.cast(a2r.sub(b2i));
            i3 = EXACT.cast(a2i.add(b2r));
            r4 = EXACT.cast(a1r.sub(b1i));
            i4 = EXACT.cast(a1i.add(b1r));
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
            FloatVector w4r = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 6]));
            FloatVector w4i = EXACT.cast(FloatVector.broadcast(SPECIES, w[t + 7]));
            EXACT
                .cast(EXACT.cast(r4.mul(w4r)).sub(EXACT.cast(i4.mul(w4i))))
                .intoArray(z, i + 4 * leg);
            EXACT
                .cast(EXACT.cast(r4.mul(w4i)).add(EXACT.cast(i4.mul(w4r))))
                .intoArray(z, i + 4 * leg + LANES);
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
