package org.fenchel.simd.internal.pixel;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.ElementwiseF32;
import org.fenchel.simd.internal.vector.LogF32;

/** {@code u − f + f·log(f/u)}. */
final class PoissonDevianceF32 extends LossRowsF32 {
  /**
   * The positive root of {@code z² − (u − a)z − af}. The other root is {@code −af} over it, so the
   * larger in size is found first, without cancellation.
   */
  static final ElementwiseF32 PROX =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector f = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            FloatVector half = u.sub(a).mul(0.5f);
            FloatVector product = f.mul(a);
            FloatVector larger = half.fma(half, product).sqrt().add(half.abs());
            FloatVector root = EXACT.cast(larger.blend(product.div(larger), half.compare(LT, 0)));
            u.blend(root, f.compare(EQ, f)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            float half = (u - a) * 0.5f;
            float larger = (float) Math.sqrt(Math.fma(half, half, f * a)) + Math.abs(half);
            out[oi + i] = Float.isNaN(f) ? u : half < 0 ? f * a / larger : larger;
          }
        }
      };

  /**
   * {@code f·(q − 1 − log q)} for {@code q = u/f}, given {@code log q}. Nothing of the size of
   * {@code f} cancels.
   */
  static final ElementwiseF32 LOSS =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector f = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            FloatVector log = EXACT.cast(FloatVector.fromArray(SPECIES, out, oi + i));
            FloatVector loss = u.div(f).sub(1).sub(log).mul(f).blend(u, f.compare(EQ, 0));
            EXACT
                .cast(FloatVector.broadcast(SPECIES, 0))
                .blend(loss, f.compare(EQ, f))
                .intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            out[oi + i] = Float.isNaN(f) ? 0 : f == 0 ? u : (u / f - 1 - out[oi + i]) * f;
          }
        }
      };

  static final LossRowsF32 ROWS = new PoissonDevianceF32();

  private PoissonDevianceF32() {
    super(PROX, LOSS);
  }

  @Override
  public void freeProx(float t, float[] v, int vi, float[] f, int fi, float[] out, int oi, int n) {
    PROX.run(t, 0, v, vi, f, fi, out, oi, n);
  }

  @Override
  void losses(float[] u, float[] f, float[] out, int n) {
    ArithmeticF32.DIVIDE.run(0, 0, u, 0, f, 0, out, 0, n);
    LogF32.LOG.inPlace(0, 0, out, 0, n);
    LOSS.run(0, 0, u, 0, f, 0, out, 0, n);
  }
}
