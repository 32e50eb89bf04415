package org.fenchel.kernel.internal.backend;

/**
 * The root of {@code g(u) = u + γ·σ(u) − x}, where σ is the sigmoid, for back ends on the host.
 *
 * <p>Newton's method can cycle across the inflection of g at 0. But the root for x is minus the
 * root for {@code γ − x}, so it is enough to take {@code x ≤ γ/2}. Then the root is not positive, g
 * is convex up to 0, and the method descends monotonically from any upper bound.
 */
public final class SoftplusProx {
  /** Since {@code g″ ≤ g′}, a step this short leaves an error of at most half its square. */
  private static final double LAST_STEP = 1e-8;

  private final double gamma;
  private final double logGamma;

  public SoftplusProx(double gamma) {
    this.gamma = gamma;
    logGamma = StrictMath.log(gamma);
  }

  /** Returns the root, with the same bits on every JVM. */
  public double at(double x) {
    if (!Double.isFinite(x)) {
      return x;
    }
    return x > gamma / 2 ? -negativeRoot(gamma - x) : negativeRoot(x);
  }

  private double negativeRoot(double x) {
    // w = γ·σ(u) = x − u has w·eʷ ≤ γ·eˣ, so w ≤ max(1, x + log γ), and u = logit(w/γ).
    double share = Math.max(1, x + logGamma) / gamma;
    double u = Math.min(x, share < 0.5 ? StrictMath.log(share / (1 - share)) : 0);
    double step;
    do {
      double e = StrictMath.exp(u);
      double w = gamma * e / (1 + e);
      step = (u - x + w) / (1 + w / (1 + e));
      u -= step;
    } while (step > LAST_STEP);
    return u;
  }
}
