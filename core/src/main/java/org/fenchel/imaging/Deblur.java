package org.fenchel.imaging;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.calculus.Masked;
import org.fenchel.function.internal.loss.WeightedSquares;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.function.internal.set.Box;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.Border;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.splitting.Admm;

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

  /** ADMM's penalties: on the fit, and on the prior per unit of weight over contrast. */
  private static final double FIT_PENALTY = 0.05;

  /** The penalty of the prior is the square of this times that of wide bounds. */
  private static final double WIDE_GAIN = 2;

  private static final double PRIOR_PENALTY = 5;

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
        options, new Admm().name(), () -> ImagePlanes.map(image, bounds::clamp), this::compose);
  }

  private Composed compose(Options options) {
    double lambda = chooseLambda(options);
    // Neither term sees a constant, and without it f32 and relative residuals see the picture.
    double mean = image.sum() / (double) image.size();
    PaddedGrid canvas = new PaddedGrid(image.shape(), psf.shape(), boundary);
    Tensor data = canvas.spread(ImagePlanes.map(image, pixel -> pixel - mean));
    // ADMM has one penalty. Scaling the blur, and the fit to match, gives that term its own.
    double rho = Math.max(1e-6, Math.min(PRIOR_PENALTY * lambda / ImagePlanes.contrast(image), 10));
    // Wide bounds hold few pixels and damp all others, so they get a smaller penalty.
    boolean wide = bounds.isWideFor(image);
    double gain = wide ? WIDE_GAIN : 1;
    rho /= gain * gain;
    Problem problem =
        Problem.minimize(fit(canvas, data, Math.sqrt(FIT_PENALTY / rho)))
            .plus(prior(canvas, lambda, gain));
    if (!bounds.equals(PixelBounds.NONE)) {
      Oracle box = new Box(bounds.low() - mean, bounds.high() - mean, wide);
      problem = problem.subjectTo(new FunctionHandle(box));
    }
    // The gap is of first order in the rounding of the FFTs, which f32 holds near 1e-3.
    return new Composed(
        problem.startingAt(data).using(new Admm().penalty(rho).relaxation(1.8)),
        data,
        stopsOnGap() && options.precision().isEmpty() ? options.precision(Precision.F64) : options,
        u -> ImagePlanes.map(canvas.crop(u), pixel -> bounds.clamp(pixel + mean)));
  }

  /** Returns {@code ½‖h ∗ u − f‖²} over the frame, as a function of {@code a·h ∗ u}. */
  private ConvexFunction fit(PaddedGrid canvas, Tensor data, double a) {
    int channels = image.blocks().size();
    Tensor weights = Tensor.ofBlocks(Collections.nCopies(channels, canvas.inFrame(1 / (a * a))));
    LinearOperator blur =
        Operators.convolution(canvas.grid(), ImagePlanes.map(psf, tap -> a * tap), Border.PERIODIC);
    return new FunctionHandle(
            new WeightedSquares(weights, ImagePlanes.map(data, pixel -> a * pixel)))
        .composedWith(Operators.repeated(blur, channels));
  }

  /** Returns {@code λ·TV(u)} over the scene, as a function of {@code gain·∇u}, periodic. */
  private ConvexFunction prior(PaddedGrid canvas, double lambda, double gain) {
    Variation variation = settings.variation();
    int channels = image.blocks().size();
    List<Integer> axes = IntStream.range(0, canvas.grid().rank()).boxed().toList();
    Tensor counted = Tensor.ofBlocks(axes.stream().map(canvas::differencesInScene).toList());
    LinearOperator gradient =
        Operators.stack(
            axes.stream()
                .map(axis -> canvas.difference(axis, gain * variation.weight(canvas.grid(), axis)))
                .toArray(LinearOperator[]::new));
    Oracle norm = new GroupNorm(lambda / gain, variation.groupSize(image));
    return new FunctionHandle(
            new Masked(norm, Tensor.ofBlocks(Collections.nCopies(channels, counted))))
        .composedWith(Operators.repeated(gradient, channels));
  }
}
