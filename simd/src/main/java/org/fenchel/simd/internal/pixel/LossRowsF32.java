package org.fenchel.simd.internal.pixel;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.vector.MapF32;

/**
 * The row kernels of one {@link PixelLoss}. Where the data {@code f} is NaN, a prox changes nothing
 * and the loss is 0. This class itself is {@link PixelLoss#NONE}, where that holds everywhere.
 */
public class LossRowsF32 {
  private static final LossRowsF32 NONE = new LossRowsF32();

  private final List<Loop> loops;

  LossRowsF32(Loop... loops) {
    this.loops = List.of(loops);
  }

  public static LossRowsF32 of(PixelLoss loss) {
    return switch (loss) {
      case SQUARED -> SquaredErrorF32.ROWS;
      case ABSOLUTE -> AbsoluteErrorF32.ROWS;
      case POISSON -> PoissonDevianceF32.ROWS;
      case EXACT -> KnownPixelsF32.ROWS;
      case NONE -> NONE;
    };
  }

  /** Returns the loops of this loss, that of its prox first. */
  public final List<Loop> loops() {
    return loops;
  }

  /** Sets {@code out}, which may be {@code v}, to the prox of {@code t} times the loss. */
  public void freeProx(float t, float[] v, int vi, float[] f, int fi, float[] out, int oi, int n) {
    System.arraycopy(v, vi, out, oi, n);
  }

  /** Sets {@code out} to the loss of each pixel. */
  void losses(float[] u, float[] f, float[] out, int n) {
    Arrays.fill(out, 0, n, 0);
  }

  /** Sets {@code out}, which may be {@code v}, to the prox of a whole data term. */
  static void prox(
      PixelFit fit, double step, float[] v, int vi, float[] f, int fi, float[] out, int oi, int n) {
    of(fit.loss()).freeProx((float) (step * fit.weight()), v, vi, f, fi, out, oi, n);
    if (fit.isClamped()) {
      MapF32.CLAMP.inPlace((float) fit.low(), (float) fit.high(), out, oi, n);
    }
  }
}
