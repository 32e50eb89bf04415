package org.fenchel.simd.internal.pixel;

import static jdk.incubator.vector.VectorOperators.EQ;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.vector.ElementwiseF32;

/** {@code ½(u − f)²}. */
final class SquaredErrorF32 extends LossRowsF32 {
  /** {@code f + a·(u − f)}. */
  static final ElementwiseF32 PROX =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector f = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            FloatVector moved = u.sub(f).fma(EXACT.cast(FloatVector.broadcast(SPECIES, a)), f);
            u.blend(moved, f.compare(EQ, f)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            out[oi + i] = Float.isNaN(f) ? u : Math.fma(u - f, a, f);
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
            FloatVector error = u.sub(f);
            EXACT
                .cast(FloatVector.broadcast(SPECIES, 0))
                .blend(error.mul(error).mul(0.5f), f.compare(EQ, f))
                .intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            out[oi + i] = Float.isNaN(f) ? 0 : (u - f) * (u - f) * 0.5f;
          }
        }
      };

  static final LossRowsF32 ROWS = new SquaredErrorF32();

  private SquaredErrorF32() {
    super(PROX, LOSS);
  }

  @Override
  public void freeProx(float t, float[] v, int vi, float[] f, int fi, float[] out, int oi, int n) {
    PROX.run(1 / (1 + t), 0, v, vi, f, fi, out, oi, n);
  }

  @Override
  void losses(float[] u, float[] f, float[] out, int n) {
    LOSS.run(0, 0, u, 0, f, 0, out, 0, n);
  }
}
