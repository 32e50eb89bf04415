package org.fenchel.simd.internal.pixel;

import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.simd.internal.vector.ArithmeticF64;
import org.fenchel.simd.internal.vector.FoldF64;
import org.fenchel.simd.internal.vector.FoldsF64;
import org.fenchel.simd.internal.vector.MapF64;

/**
 * One thread's sums of a data term over runs of pixels that have been widened to {@code double}.
 */
public final class FitSums {
  private final double[] best;
  private final double[] losses;
  private final double[] lanes = new double[FoldF64.WIDTH];

  /** Makes room for runs of up to this length. */
  public FitSums(int length) {
    best = new double[length];
    losses = new double[length];
  }

  /** Returns whether {@link #project} reads the data. */
  public static boolean projectsOntoData(PixelFit fit) {
    return fit.loss() == PixelLoss.EXACT;
  }

  /** Moves {@code u} to the nearest point of the domain. */
  public static void project(PixelFit fit, double[] u, double[] f, int n) {
    if (projectsOntoData(fit)) {
      LossRowsF64.prox(fit, 0, u, 0, f, 0, u, 0, n);
    } else if (fit.isClamped()) {
      MapF64.CLAMP.inPlace(fit.low(), fit.high(), u, 0, n);
    }
  }

  /** Returns the value at a point of the domain. */
  public double value(PixelFit fit, double[] u, double[] f, int n) {
    LossRowsF64.of(fit.loss()).losses(u, f, losses, n);
    return fit.weight() * FoldsF64.SUM.run(losses, 0, losses, 0, n, lanes);
  }

  /** Returns the conjugate at {@code scale·y}. */
  public double conjugate(PixelFit fit, double scale, double[] y, double[] f, int n) {
    ArithmeticF64.SCALE.run(scale * PixelFit.INFINITE_STEP, 0, y, 0, y, 0, best, 0, n);
    LossRowsF64.prox(fit, PixelFit.INFINITE_STEP, best, 0, f, 0, best, 0, n);
    return scale * FoldsF64.DOT.run(y, 0, best, 0, n, lanes) - value(fit, best, f, n);
  }
}
