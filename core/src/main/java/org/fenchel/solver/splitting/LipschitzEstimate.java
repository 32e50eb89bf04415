package org.fenchel.solver.splitting;

import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.ProximalGradient;

/**
 * An estimate of an unknown Lipschitz constant: twice the largest {@code ‖Δ∇f‖/‖Δx‖} seen so far.
 */
final class LipschitzEstimate {
  private final Tensor lastPoint;
  private final Tensor lastGradient;
  private double steepest;

  LipschitzEstimate(Oracle f, Setup setup) {
    this.lastPoint = setup.site().copy(setup.point());
    this.lastGradient = setup.zeros();
    this.steepest = 1 / ProximalGradient.secantStep(f, lastPoint, setup.site());
  }

  /** Takes in the next iterate with its gradient, and returns the bound. */
  double bound(Tensor x, Tensor gradient) {
    double move = Math.sqrt(x.squaredDistance(lastPoint));
    // Over a shorter move, rounding error would be mistaken for curvature.
    if (move > Math.sqrt(x.precision().epsilon()) * x.norm2()) {
      steepest = Math.max(steepest, Math.sqrt(gradient.squaredDistance(lastGradient)) / move);
    }
    lastPoint.assign(x);
    lastGradient.assign(gradient);
    return 2 * steepest;
  }
}
