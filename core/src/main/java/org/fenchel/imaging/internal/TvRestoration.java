package org.fenchel.imaging.internal;

import java.util.OptionalDouble;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.proximal.PrimalDual;

/** Denoising and inpainting by total variation: Chambolle-Pock on the fused sweep. */
public final class TvRestoration extends ImageSolver<PrimalDual> {
  private final ImageFit fit;
  private final double magnitude;
  private final double lambda;
  private final Variation variation;

  /**
   * Poses {@code fit(u) + λ·TV(u)}. If known pixels are matched exactly, the result is written into
   * the holes of the data.
   *
   * @param magnitude that of the largest pixel
   */
  public TvRestoration(
      ImageFit fit, double magnitude, double lambda, Variation variation, double tolerance) {
    super(PrimalDual.NAME, tolerance);
    this.fit = fit;
    this.magnitude = magnitude;
    this.lambda = lambda;
    this.variation = variation;
  }

  /** Without a weight the answer is the image itself, which must not be rounded. */
  @Override
  public Precision precision(Options options) {
    return lambda > 0
        ? super.precision(options)
        : fit.fit().isClamped() ? Precision.F64 : fit.data().precision();
  }

  @Override
  protected boolean singleSuffices() {
    return SinglePrecision.suffices(fit.data(), magnitude, lambda, tolerance);
  }

  @Override
  public Workload workload(Precision precision) {
    Tensor data = fit.data();
    return workload(
        fit.fit(),
        data.size(),
        data.shape().rank(),
        data.precision(),
        precision,
        lambda == 0 ? 1 : tolerance);
  }

  /**
   * Forecasts a solve. It holds the data twice and the iterates twice at most. An iteration reads
   * them all and writes all but the data. Photographs take about {@code 0.8/√tolerance} accelerated
   * ones, and several times as many plain ones.
   */
  public static Workload workload(
      PixelFit fit,
      long samples,
      int rank,
      Precision ofData,
      Precision precision,
      double tolerance) {
    long state = (2L * rank + 3) * samples * precision.bytes();
    double iterations =
        (fit.strongConvexity() > 0 ? 0.8 : 4) / Math.sqrt(Math.max(tolerance, 1e-10));
    return new Workload(
            precision, state + samples * ofData.bytes(), 0, iterations * (double) state, 0)
        .withCalls(1.5 * iterations, 0.2 * iterations);
  }

  @Override
  public PrimalDual start(Site site, boolean isProvisional) {
    PixelFit term = fit.fit();
    Tensor x =
        term.hasHoles()
            ? HoleFilling.guess(fit.data(), (term.low() + term.high()) / 2, site)
            : site.copy(site.place(fit.data()));
    return startAt(x, site);
  }

  /** Starts at a point in the site, with a dual field of zeros. */
  public PrimalDual startAt(Tensor x, Site site) {
    return PrimalDual.restoring(
        fit, variation.of(x, lambda), x, site, tolerance, OptionalDouble.of(magnitude));
  }

  @Override
  protected PrimalDual resume(PrimalDual stalled, Site site) {
    PrimalDual next = startAt(site.copy(stalled.point()), site);
    next.dual().assign(stalled.dual());
    return next;
  }

  @Override
  protected Tensor point(PrimalDual run) {
    return run.point();
  }

  @Override
  protected Tensor image(PrimalDual run, boolean isFinal) {
    Tensor u = Blocks.map(run.point(), Dense::toHost);
    return fit.fit().loss() == PixelLoss.EXACT ? HoleFilling.from(u, fit.data(), isFinal) : u;
  }
}
