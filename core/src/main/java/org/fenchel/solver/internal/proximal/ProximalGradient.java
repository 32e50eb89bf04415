package org.fenchel.solver.internal.proximal;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/**
 * The step {@code x⁺ = prox_tg(x − t∇f(x))}, with a constant {@code t} or with one that is halved
 * until {@code f} lies under its quadratic model (Beck and Teboulle, 2009).
 */
public final class ProximalGradient {
  private static final int MOST_HALVINGS = 200;

  private final Oracle f;
  private final Oracle g;
  private final boolean backtracks;
  private final Tensor gradient;
  private final Site site;
  private final Temporary move = new Temporary();
  private final Temporary arrival = new Temporary();
  private double t;
  private double largestValue;

  /**
   * Takes placed functions. Without a constant step it backtracks from an estimate at {@code x}.
   */
  public ProximalGradient(Oracle f, Oracle g, OptionalDouble constant, Tensor x, Site site) {
    this.f = f;
    this.g = g;
    this.site = site;
    this.backtracks = constant.isEmpty();
    this.gradient = site.zerosLike(x);
    this.t = constant.orElseGet(() -> secantStep(f, x, site));
  }

  /** Returns the step for a quadratic, where {@code 1/L} is tight, and nothing for the rest. */
  public static OptionalDouble defaultStep(Oracle f) {
    return f.has(Trait.QUADRATIC) && f.smoothness() > 0
        ? OptionalDouble.of(1 / f.smoothness())
        : OptionalDouble.empty();
  }

  /** Returns the inverse of the curvature along the gradient, which is at least {@code 1/L}. */
  public static double secantStep(Oracle f, Tensor x, Site site) {
    Tensor here = site.zerosLike(x);
    Tensor there = site.zerosLike(x);
    Tensor probe = site.zerosLike(x);
    f.gradient(x, here);
    double length = 1e-3 * Math.max(1, x.norm2());
    probe.combine(1, x, -length / here.norm2(), here);
    if (!(here.norm2() > 0)) {
      return 1;
    }
    f.gradient(probe, there);
    double step = length / Math.sqrt(here.squaredDistance(there));
    return Double.isFinite(step) && step > 0 ? step : 1e3 * length / here.norm2();
  }

  /** Moves a starting point that is outside the domain of {@code g} into it. */
  public static void enter(Oracle g, Tensor x) {
    if (!g.has(Trait.FINITE) && !Double.isFinite(g.value(x))) {
      g.prox(1, x, x);
    }
  }

  public double length() {
    return t;
  }

  /**
   * Lets a backtracking step grow, since the curvature may be less where the iterates have gone.
   */
  public void grow(double factor) {
    t =
        backtracks
            ? Math.min(t * factor, 1 / site.precision().epsilon() / site.precision().epsilon())
            : t;
  }

  /** Steps from one array to another. Returns false, with no step, if {@code f} is not finite. */
  public boolean take(Tensor from, Tensor to) {
    double value = f.gradient(from, gradient);
    if (!Double.isFinite(value)) {
      return false;
    }
    largestValue = Math.max(largestValue, Math.abs(value));
    for (int halvings = 0; ; halvings++) {
      to.combine(1, from, -t, gradient);
      g.prox(t, to, to);
      if (!backtracks || halvings == MOST_HALVINGS || isUnderModel(from, value, to)) {
        return true;
      }
      t /= 2;
    }
  }

  /** {@code f(x⁺) ≤ f(x) + ⟨∇f(x), d⟩ + ‖d‖²/2t}. */
  private boolean isUnderModel(Tensor from, double value, Tensor to) {
    Tensor d = move.like(from);
    d.combine(1, to, -1, from);
    double slope = gradient.dot(d);
    double allowed = d.dot(d) / (2 * t);
    double excess = f.value(to) - value - slope - allowed;
    if (allowed == 0 || !(Math.abs(excess) <= 32 * site.precision().epsilon() * largestValue)) {
      return allowed == 0 || excess < 0;
    }
    // The values differ only by rounding, so the test uses the slopes and the trapezoid rule.
    f.gradient(to, arrival.like(from));
    return (arrival.like(from).dot(d) - slope) / 2 <= allowed;
  }
}
