package org.fenchel.function.internal.set;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Temporary;

/**
 * The projection {@code max(x − τ, 0)} onto a simplex, with no sorting. The sum is convex and
 * piecewise linear in {@code τ}, so Newton's method from below ends exactly (Michelot, 1986).
 */
public final class SimplexProjection {
  private final Temporary lowered = new Temporary();
  private final Temporary support = new Temporary();

  /** Sets {@code out}, which may be {@code x}, to the nearest point with this positive total. */
  public void project(double total, Tensor x, Tensor out) {
    // Relative to the largest element, |τ| is at most the total, so a large x costs it no digits.
    Tensor u = lowered.like(x);
    Elementwise.affine(1, x, -Elementwise.max(x), u);
    double tau = Math.max(-total, (u.sum() - total) / (double) x.size());
    double before = Double.POSITIVE_INFINITY;
    while (true) {
      Elementwise.affine(1, u, -tau, out);
      ProximalMaps.clamp(out, 0, Double.POSITIVE_INFINITY, out);
      Elementwise.sign(out, support.like(x));
      double count = support.like(x).sum();
      if (!(count < before)) {
        out.scale(total / out.sum(), out);
        return;
      }
      tau += (out.sum() - total) / count;
      before = count;
    }
  }
}
