package org.fenchel.glm.internal;

import java.util.Objects;
import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.jspecify.annotations.Nullable;

/**
 * A hinge or ε-insensitive loss, made differentiable by the method of multipliers (Rockafellar,
 * 1976): its dual gains a proximal term about the last multipliers. The derivatives are those of
 * the smooth loss, while the value and the dual stay those of the true one.
 */
public final class SmoothedTerm extends DataTerm {
  private static final double GROWTH = 3;
  private static final double LARGEST_GROWTH = 1e7;

  private final IntervalLoss loss;
  private final Site site;

  /** The slopes about which it is smoothed. */
  private @Nullable Dense centre;

  /** The penalty parameter {@code σ}. The smooth loss is quadratic over a width of {@code 1/σ}. */
  private double sigma;

  private double largestSigma;

  public SmoothedTerm(IntervalLoss loss, Dense y, Dense costs, Site site) {
    super(loss, y, costs, STRIP, site);
    this.loss = loss;
    this.site = site;
  }

  /** Smooths about these multipliers. Each call smooths less than the last. */
  public void recentre(Dense beta) {
    int n = y.length();
    if (centre == null) {
      centre = site.zeros(n);
      double distance = new DataTerm(loss, y, null, STRIP, site).valueOfConstant(0) / n;
      sigma = distance > 0 ? 1 / distance : 1;
      largestSigma = LARGEST_GROWTH * sigma;
    } else {
      sigma = Math.min(largestSigma, GROWTH * sigma);
    }
    for (int row = 0; moveTo(row, n); row += STRIP) {
      unchain(-1, beta);
      strip(centre).assign(t);
    }
  }

  @Override
  void slope() {
    // prox_{σφ*}(centre + σt)
    scratch.combine(1, t, 1 / sigma, strip(Objects.requireNonNull(centre)));
    loss.excess(sigma, scratch, out);
    ProximalMaps.clamp(out, -1, 1, out);
  }

  @Override
  void secondDerivative() {
    // σ where the slope s is strictly between 0 and ±1, which is where s²(1 − s²) > 0
    slope();
    out.multiply(out, out);
    Elementwise.affine(-1, out, 1, scratch);
    out.multiply(out, scratch);
    Elementwise.sign(out, out);
    out.scale(sigma, out);
  }
}
