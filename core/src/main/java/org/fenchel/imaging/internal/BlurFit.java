package org.fenchel.imaging.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.backend.NormalEquations;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.operator.internal.transform.PeriodicFilter;
import org.jspecify.annotations.Nullable;

/**
 * {@code ½‖h ∗ x − f‖²} over the pixels of a periodic grid that have data.
 *
 * <p>If all have, the term is part of the linear step, which takes two transforms. Otherwise it is
 * split off (Almeida and Figueiredo, 2013). The step then takes four: two right-hand sides in, and
 * {@code x} and {@code h ∗ x} out.
 */
final class BlurFit implements FourierFit {
  private static final PixelFit FIT = PixelFit.PLAIN.withHoles();

  private final Tensor data;
  private final double penalty;
  private final double curvature;
  private final PeriodicFilter blur;
  private final PeriodicTv prior;
  private final Dense gains;
  private final @Nullable Split split;

  /** {@code h ∗ x} if the term is split off, and otherwise {@code hᵀ ∗ f}. */
  private final Tensor blurred;

  private boolean hasState;

  /** The {@code ρ} of the gains, or 0 before there are any. */
  private double priorPenalty;

  private record Split(Tensor state, NormalEquations system) {}

  /** Sets the term up, and overwrites a scratch array of the grid's shape. */
  BlurFit(
      Tensor data,
      boolean hasMargin,
      Dense psf,
      PeriodicTv prior,
      Penalties penalties,
      Dense scratch) {
    Site site = new Site(scratch.workspace(), scratch.precision());
    this.data = data;
    this.penalty = hasMargin ? penalties.fit() : 1;
    this.curvature = psf.dot(psf);
    this.blur =
        PeriodicFilter.of(
            psf, NdIndex.perAxis(psf.shape(), axis -> psf.shape().extent(axis) / 2), scratch);
    this.blurred = site.zerosLike(data);
    if (!hasMargin) {
      blur.apply(data, true, blurred);
    }
    this.prior = prior;
    this.gains = site.workspace().zeros(blur.plan().spectrumShape(), site.precision());
    this.split =
        hasMargin
            ? new Split(
                site.zerosLike(data),
                new NormalEquations(
                    blur.response(), gains, blur.plan().newSpectrum(), blur.spectrum()))
            : null;
  }

  /**
   * The eigenvalues are {@code penalty·|H|²} plus the spectrum of {@code ρDᵀD + shift}, which is
   * real.
   */
  @Override
  public void factorise(Penalties penalties, Dense scratch) {
    Dense real = Dense.blocksOf(blur.spectrum()).get(0);
    Fourier.multiply(blur.response(), blur.response(), true, blur.spectrum());
    if (priorPenalty > 0) {
      // All but the first part of an eigenvalue grows by g, which needs nothing from the host.
      double g = penalties.prior() / priorPenalty;
      real.multiply(real, gains);
      Elementwise.affine((1 - g) * penalty, real, g, real);
      gains.divide(gains, real);
    } else {
      invertEigenvalues(penalties, real, scratch);
    }
    priorPenalty = penalties.prior();
  }

  /** Takes {@code |H|²} in the real part of the filter's scratch spectrum. */
  private void invertEigenvalues(Penalties penalties, Dense real, Dense scratch) {
    Elementwise.affine(penalty, real, penalties.box(), gains);
    PeriodicFilter.wrap(laplacian(prior), NdIndex.perAxis(prior.grid(), axis -> 1), scratch);
    blur.plan().forward(scratch, blur.spectrum());
    gains.combine(1, gains, penalties.prior(), real);
    // An eigenvalue lost in rounding is of a frequency that no term sees, whose gain is 0.
    double rounding = gains.precision().epsilon() * gains.normInfinity();
    ProximalMaps.clamp(gains, rounding, Double.POSITIVE_INFINITY, real);
    Elementwise.hardThreshold(gains, rounding, gains);
    gains.divide(gains, real);
    gains.divide(gains, real);
  }

  /** Returns the stencil of {@code DᵀD}. */
  private static Dense laplacian(PeriodicTv prior) {
    Shape shape = Shape.of(NdIndex.perAxis(prior.grid(), axis -> 3));
    Dense stencil = Dense.onHost(shape, Precision.F64);
    int centre = shape.size() / 2;
    for (int axis = 0; axis < shape.rank(); axis++) {
      double square = prior.weight(axis) * prior.weight(axis);
      stencil.set(centre, stencil.get(centre) + 2 * square);
      stencil.set(centre - shape.stride(axis), -square);
      stencil.set(centre + shape.stride(axis), -square);
    }
    return stencil;
  }

  @Override
  public void start(Tensor x) {
    if (split != null) {
      blur.apply(x, false, blurred);
    }
  }

  @Override
  public void assign(FourierFit other) {
    if (split != null && other instanceof BlurFit earlier && earlier.split != null) {
      split.state.assign(earlier.split.state);
      hasState = earlier.hasState;
    }
  }

  @Override
  public void minimise(Tensor b, Tensor x) {
    if (split == null) {
      b.combine(1, b, 1, blurred);
    } else {
      if (!hasState) {
        blurred.scale(1 / Penalties.RELAXATION, blurred);
        hasState = true;
      }
      PixelTerms.reflect(
          Penalties.advance(penalty, false), FIT, data, blurred, split.state, blurred);
    }
    Fourier plan = blur.plan();
    Tensor spectrum = blur.spectrum();
    for (int channel = 0; channel < x.blocks().size(); channel++) {
      Dense solution = Dense.blocksOf(x).get(channel);
      Dense side = Dense.blocksOf(b).get(channel);
      if (split != null) {
        plan.solveNormal(split.system, Dense.blocksOf(blurred).get(channel), side, solution);
      } else {
        plan.forward(side, spectrum);
        Dense.blocksOf(spectrum).forEach(part -> part.multiply(part, gains));
        plan.inverse(spectrum, 1.0 / (double) solution.size(), solution);
      }
    }
  }

  @Override
  public double latestValue(Tensor x, Tensor scratch) {
    if (split == null) {
      blur.apply(x, false, scratch);
    }
    return PixelTerms.value(FIT, data, split == null ? scratch : blurred);
  }

  @Override
  public double value(Tensor u) {
    blur.apply(u, false, u);
    return PixelTerms.value(FIT, data, u);
  }

  /** A term that is split off has a dual variable, which closes the gap sooner than the misfit. */
  @Override
  public Dual dual(Tensor x, Tensor out) {
    if (split == null) {
      blur.apply(x, false, out);
      out.combine(1, out, -1, data);
    } else {
      PixelTerms.reflect(Penalties.dual(penalty, false), FIT, data, blurred, split.state, out);
    }
    Dual y = new Dual(PixelTerms.conjugate(FIT, data, 1, out), out.norm2());
    blur.apply(out, true, out);
    return y;
  }

  @Override
  public double curvature() {
    return curvature;
  }
}
