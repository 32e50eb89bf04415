package org.fenchel.imaging;

import java.util.Objects;
import java.util.OptionalDouble;
import org.fenchel.imaging.internal.Deconvolution;
import org.fenchel.imaging.internal.FourierAdmm;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/**
 * Total-variation deconvolution: {@code min ½‖h ∗ u − f‖² + λ·TV(u)} for a point-spread function
 * {@code h}.
 *
 * <p>By default {@code u} reaches past the frame as far as the blur does, and only the pixels that
 * were seen are fitted (Almeida and Figueiredo, 2013), so that borders do not ring. The solution is
 * the part in the frame. The method is ADMM, whose linear step is diagonal in the Fourier domain.
 *
 * <p>Finite {@link #bounds} give a duality gap. Without them a solve stops on the residual, as it
 * may if they are far wider than the data.
 */
public final class Deblur extends Restoration<Deblur> {
  /**
   * An image without noise is still no better than its model, so some is assumed, as a share of the
   * contrast.
   */
  private static final double LEAST_NOISE = 1e-3;

  private final Tensor image;
  private final Dense psf;
  private final OptionalDouble sigma;
  private final Boundary boundary;
  private final PixelBounds bounds;

  private Deblur(
      RestorationSettings settings,
      Tensor image,
      Dense psf,
      OptionalDouble sigma,
      Boundary boundary,
      PixelBounds bounds) {
    super(settings);
    this.image = image;
    this.psf = psf;
    this.sigma = sigma;
    this.boundary = boundary;
    this.bounds = bounds;
  }

  /**
   * Poses the problem. The PSF, such as one of {@link Psf}, is scaled to add up to 1, and its
   * centre is at half its extents, rounded down. A two-dimensional one blurs each slice of a
   * volume.
   *
   * @throws IllegalArgumentException if the shapes do not fit, or the PSF's sum is not positive
   */
  public static Deblur totalVariation(Tensor image, Tensor psf) {
    ImagePlanes.check(image);
    return new Deblur(
        RestorationSettings.DEFAULT,
        image,
        Psf.fitted(psf, image.shape()),
        OptionalDouble.empty(),
        Boundary.UNKNOWN,
        PixelBounds.NONE);
  }

  @Override
  Deblur with(RestorationSettings changed) {
    return new Deblur(changed, image, psf, sigma, boundary, bounds);
  }

  /** Gives the standard deviation of the noise, from which to choose {@code λ}. */
  public Deblur sigma(double deviation) {
    OptionalDouble checked =
        OptionalDouble.of(Arguments.nonNegative("The noise level sigma", deviation));
    return new Deblur(settings, image, psf, checked, boundary, bounds);
  }

  /** Says what lies outside the frame. The default is that it is unknown. */
  public Deblur boundary(Boundary chosen) {
    return new Deblur(settings, image, psf, sigma, Objects.requireNonNull(chosen), bounds);
  }

  /** Keeps every pixel between two values, either of which may be infinite. */
  public Deblur bounds(double low, double high) {
    return new Deblur(settings, image, psf, sigma, boundary, new PixelBounds(low, high));
  }

  @Override
  public double defaultTolerance() {
    return stopsOnGap() ? 1e-3 : 1e-4;
  }

  private boolean stopsOnGap() {
    return Double.isFinite(bounds.high() - bounds.low()) && !bounds.isWideFor(image);
  }

  /** {@inheritDoc} It grows with the noise, and shrinks as the blur gets wider. */
  @Override
  public double chooseLambda(Options options) {
    if (settings.lambda().isPresent()) {
      return settings.lambda().getAsDouble();
    }
    double contrast = ImagePlanes.contrast(image);
    double noise =
        Math.max(sigma.orElseGet(() -> NoiseLevel.estimate(image)), LEAST_NOISE * contrast);
    // The factor and the powers are fitted to photographs, over blurs and noise levels.
    return 0.38
        * noise
        * Math.pow(noise / contrast, 0.4)
        * Math.pow(psf.norm2(), 0.3)
        * settings.variation().weightFactor(image);
  }

  @Override
  public Result<Tensor> solve(Options options) {
    ImagePlanes.largestMagnitude(image);
    return run(
        options,
        FourierAdmm.NAME,
        () -> ImagePlanes.map(image, bounds::clamp),
        (timed, tolerance) ->
            new Deconvolution(
                Blocks.map(image, Dense::toHost),
                model(chooseLambda(timed)),
                tolerance,
                timed.stopRule().isPresent()));
  }

  Deconvolution.Model model(double lambda) {
    return new Deconvolution.Model(
        psf,
        boundary == Boundary.PERIODIC,
        bounds,
        lambda,
        settings.variation(),
        ImagePlanes.contrast(image),
        stopsOnGap());
  }
}
