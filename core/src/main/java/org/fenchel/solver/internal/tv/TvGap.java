package org.fenchel.solver.internal.tv;

import java.util.OptionalDouble;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.certificate.ProblemScales;

/**
 * The duality gap of {@code g(u) + λ·TV(u)}, from the sums of a {@link TvMeter}. For a field with
 * {@code ‖pᵢ‖ ≤ λ}, the dual objective {@code D(p) = −g*(−∇ᵀp)} is a lower bound.
 *
 * <p>Rounding leaves {@code p} slightly outside those balls, so it is scaled by some {@code s ≤ 1}.
 * As {@code D} is concave and {@code D(0) ≥ 0}, {@code s·D(p)} is a bound too, and needs no second
 * pass.
 *
 * <p>Clamping an image to the range of the data raises neither term, so that range holds a
 * minimiser. Confined to it, every data term has a finite conjugate.
 */
public final class TvGap {
  private final PixelFit bounding;
  private final double lambda;
  private final long pixels;
  private final double magnitude;
  private final double secondOrder;
  private final ProblemScales scales;
  private double bestBound;
  private double dualObjective;

  /** Takes a range that holds all the data. It is empty if every pixel is missing. */
  public TvGap(
      PixelFit fit, double least, double most, double lambda, long pixels, ProblemScales scales) {
    double low = Math.max(fit.low(), Math.min(least <= most ? least : 0, fit.high()));
    double high = Math.max(fit.low(), Math.min(least <= most ? most : 0, fit.high()));
    this.bounding = fit.strongConvexity() > 0 ? fit : fit.between(low, high);
    this.magnitude = Math.max(Math.abs(low), Math.abs(high));
    double ulps = 4 * Rounding.EPSILON;
    double size =
        switch (fit.loss()) {
          case SQUARED -> magnitude * magnitude;
          case POISSON -> magnitude;
          default -> 0;
        };
    this.secondOrder = ulps * ulps * fit.weight() * size * (double) pixels;
    this.lambda = lambda;
    this.pixels = pixels;
    this.scales = scales;
  }

  /** Measures a state, with the best bound of all states so far. */
  public Measurement measure(TvMeter meter) {
    TvMeter.Sums sums = meter.sums(bounding, 1);
    double objective = sums.fit() + lambda * sums.variation();
    double s = Norm.scaleInto(lambda, sums.largestNorm());
    dualObjective = s * sums.dual();
    // A few outlying pixels make the range wide, and a dual point beyond the loss's own domain
    // costs in proportion to that width. Scaling it back costs about (1 − t)·objective instead.
    double t = bounding.feasibleScale(sums.largest(), sums.largestMagnitude());
    if (t < s && t * objective > Math.max(bestBound, dualObjective)) {
      dualObjective = Math.max(dualObjective, meter.sums(bounding, t).dual());
    }
    // Each pixel's ∇ᵀp rounds at the size of p, which is at most λ, and is then multiplied by a
    // pixel. The pixel that attains the conjugate is rounded too, which costs a square of that.
    double allowance =
        Rounding.allowance(objective + Math.max(0, dualObjective), pixels)
            + Rounding.allowance(
                Math.min(lambda, sums.largestNorm()) * magnitude * (double) pixels, 0)
            + secondOrder;
    if (dualObjective - allowance > bestBound) {
      bestBound = dualObjective - allowance;
    }
    return new Measurement(
        objective,
        OptionalDouble.of(bestBound),
        scales.floor(allowance),
        OptionalDouble.empty(),
        false);
  }

  /** Returns the last dual objective, before its allowance for rounding. */
  public double dualObjective() {
    return dualObjective;
  }
}
