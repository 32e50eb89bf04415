package org.fenchel.solver.internal.proximal;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.kernel.internal.image.TvSweep;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.tv.TvGap;
import org.fenchel.solver.internal.tv.TvProblem;
import org.jspecify.annotations.Nullable;

/** What {@link PrimalDual} has for a {@link TvProblem}: the fused sweep, and the streaming gap. */
final class ImagePath {
  private final Setup setup;
  private final TvProblem problem;
  private final Tensor field;
  private final @Nullable TvSweep sweep;
  private final TvMeter meter;
  private final Lazy<TvGap> gap;
  private final Temporary subgradient = new Temporary();
  private final Temporary nearest = new Temporary();

  /** Moves the point into the domain of {@code g}, where the meter takes it to be. */
  ImagePath(Setup setup, TvProblem problem, Oracle g, Tensor field, OptionalDouble magnitude) {
    this.setup = setup;
    this.problem = problem;
    this.field = field;
    Tensor x = setup.point();
    PixelFit fit = problem.fit().fit();
    if (fit.loss() == PixelLoss.EXACT) {
      g.prox(0, x, x);
    } else if (fit.isClamped()) {
      ProximalMaps.clamp(x, fit.low(), fit.high(), x);
    }
    // The divergence is infinite at 0, where a problem without a starting point begins.
    if (fit.loss() == PixelLoss.POISSON
        && !Double.isFinite(PixelTerms.value(fit, setup.site().place(problem.fit().data()), x))) {
      g.prox(1, x, x);
    }
    TvArrays arrays = problem.arrays(setup.site(), x, field);
    this.sweep = setup.site().workspace().kernels().tvSweep(arrays).orElse(null);
    this.meter = PixelTerms.kernels(x).meter(arrays, TvMeter.Margins.NONE);
    this.gap = new Lazy<>(() -> problem.gap(setup.certificate().scales(), magnitude));
  }

  /** Makes the data term and its box one prox, and leaves a dual variable to the prior alone. */
  static Splitting roles(Setup setup, TvProblem problem) {
    setup.certificate().leaveFree(problem.boxTerm().orElse(problem.fitTerm()));
    return new Splitting(List.of(), problem.fit(), List.of(problem.priorTerm()));
  }

  @Nullable TvSweep sweep() {
    return sweep;
  }

  Measurement measure() {
    return setup.certificate().alwaysHasResidual() ? measureInFull() : gap.get().measure(meter);
  }

  double dualObjective() {
    return gap.get().dualObjective();
  }

  /**
   * Measures by the general certificate, which also gives residuals and multipliers. If a box
   * shares the prox with a data term that has no gradient, that term needs a dual point of its own.
   */
  Measurement measureInFull() {
    Tensor x = setup.point();
    if (problem.boxTerm().isPresent()
        && !setup.model().term(problem.fitTerm()).function().has(Trait.GRADIENT)) {
      // (v − prox(v))/τ for v = x − τ∇ᵀp, by the prox without the box. The step is short, so that
      // this is a subgradient at x even where the box holds it.
      double size = x.normInfinity();
      double tau =
          Math.cbrt(x.precision().epsilon()) * (size > 0 ? size : 1) / problem.fit().fit().weight();
      Tensor v = subgradient.like(x);
      problem.gradient().applyAdjoint(field, v);
      v.combine(1, x, -tau, v);
      PixelFit free =
          problem.fit().fit().between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      PixelTerms.prox(free, tau, setup.site().place(problem.fit().data()), v, nearest.like(x));
      v.combine(1, v, -1, nearest.like(x));
      v.scale(1 / tau, v);
      setup.certificate().attach(problem.fitTerm(), true, v, 1);
    }
    return setup.certificate().measure(x);
  }
}
