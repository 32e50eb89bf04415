package org.fenchel.simd.internal.pixel;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.vector.ElementwiseF32;

/** {@code |u − f|}. */
final class AbsoluteErrorF32 extends LossRowsF32 {
  /** The point between {@code u − a} and {@code u + a} that is nearest to {@code f}. */
  static final ElementwiseF32 PROX =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector f = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            FloatVector least = u.sub(a);
            FloatVector most = u.add(a);
            FloatVector nearest =
                f.blend(least, f.compare(LT, least)).blend(most, f.compare(GT, most));
            u.blend(nearest, f.compare(EQ, f)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            out[oi + i] = Float.isNaN(f) ? u : f > u + a ? u + a : f < u - a ? u - a : f;
          }
        }
      };

  /** The loss. */
  static final ElementwiseF32 LOSS =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector f = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            EXACT
                .cast(FloatVector.broadcast(SPECIES, 0))
                .blend(u.sub(f).abs(), f.compare(EQ, f))
                .intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            out[oi + i] = Float.isNaN(f) ? 0 : Math.abs(u - f);
          }
        }
      };

  static final LossRowsF32 ROWS = new AbsoluteErrorF32();

  private AbsoluteErrorF32() {
    super(PROX, LOSS);
  }

  @Override
  public void freeProx(float t, float[] v, int vi, float[] f, int fi, float[] out, int oi, int n) {
    PROX.run(t, 0, v, vi, f, fi, out, oi, n);
  }

  @Override
  void losses(float[] u, float[] f, float[] out, int n) {
    LOSS.run(0, 0, u, 0, f, 0, out, 0, n);
  }
}
