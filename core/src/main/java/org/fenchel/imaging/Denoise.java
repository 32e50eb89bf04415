package org.fenchel.imaging;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.calculus.Composed;
import org.fenchel.function.internal.calculus.Regularised;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.set.Box;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.imaging.internal.TvRestoration;
import org.fenchel.imaging.internal.Variation;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.Requests;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.splitting.ChambollePock;

/**
 * Total-variation denoising (Rudin, Osher and Fatemi, 1992): {@code min ½‖u − f‖² + λ·TV(u)}, or
 * with the first term that suits another {@link Noise}.
 *
 * <pre>{@code
 * Result<Tensor> clean = Denoise.totalVariation(noisy).lambda(0.1).solve();
 * }</pre>
 *
 * <p>The default method is Chambolle-Pock, accelerated for Gaussian noise. A solve stops at a
 * duality gap of 1e-4, or after 100,000 iterations, unless the options say otherwise.
 */
public final class Denoise extends Restoration<Denoise> {
  /** The duality gap at which a solve stops unless the options say otherwise. */
  public static final double DEFAULT_TOLERANCE = 1e-4;

  private static final double SMALLEST_SCALE = 1e-130;

  /** It removes specks of a few pixels, whatever their contrast, and keeps larger shapes. */
  private static final double IMPULSE_WEIGHT = 0.6;

  private final Tensor image;
  private final OptionalDouble sigma;
  private final Noise noise;
  private final PixelBounds bounds;
  private final Optional<Method> method;

  private Denoise(
      RestorationSettings settings,
      Tensor image,
      OptionalDouble sigma,
      Noise noise,
      PixelBounds bounds,
      Optional<Method> method) {
    super(settings);
    this.image = image;
    this.sigma = sigma;
    this.noise = noise;
    this.bounds = bounds;
    this.method = method;
  }

  /**
   * Poses the problem for an image or a volume.
   *
   * @throws IllegalArgumentException if it has another shape or no pixels
   */
  public static Denoise totalVariation(Tensor image) {
    ImagePlanes.check(image);
    return new Denoise(
        RestorationSettings.DEFAULT,
        image,
        OptionalDouble.empty(),
        Noise.GAUSSIAN,
        PixelBounds.NONE,
        Optional.empty());
  }

  @Override
  Denoise with(RestorationSettings changed) {
    return new Denoise(changed, image, sigma, noise, bounds, method);
  }

  /**
   * Gives the standard deviation of the noise, for Poisson noise at the mean brightness, from which
   * to choose {@code λ}.
   */
  public Denoise sigma(double deviation) {
    OptionalDouble checked =
        OptionalDouble.of(Arguments.nonNegative("The noise level sigma", deviation));
    return new Denoise(settings, image, checked, noise, bounds, method);
  }

  /** Chooses the kind of noise. The default is Gaussian. */
  public Denoise noise(Noise kind) {
    return new Denoise(settings, image, sigma, Objects.requireNonNull(kind), bounds, method);
  }

  /** Keeps every pixel between two values, either of which may be infinite. */
  public Denoise bounds(double low, double high) {
    return new Denoise(settings, image, sigma, noise, new PixelBounds(low, high), method);
  }

  /**
   * Names another method. {@link DualForwardBackward} is Chambolle's dual projection, for Gaussian
   * noise.
   */
  public Denoise using(Method chosen) {
    return new Denoise(settings, image, sigma, noise, bounds, Optional.of(chosen));
  }

  @Override
  public double defaultTolerance() {
    return DEFAULT_TOLERANCE;
  }

  /**
   * {@inheritDoc} For Gaussian noise it has the least estimated squared error at the level given or
   * estimated, and for Poisson noise it is that weight over the mean brightness.
   */
  @Override
  public double chooseLambda(Options options) {
    if (settings.lambda().isPresent()) {
      return settings.lambda().getAsDouble();
    }
    if (noise == Noise.IMPULSE) {
      return IMPULSE_WEIGHT * settings.variation().weightFactor(image);
    }
    if (noise == Noise.GAUSSIAN) {
      return leastRisk(image, sigma.orElseGet(() -> NoiseLevel.estimate(image)), options);
    }
    // The noise of 2√f is the same at every brightness m, and that of f is √m times as much.
    checkCounts(PixelBounds.of(image));
    Tensor roots = ImagePlanes.map(ImagePlanes.someSlices(image), count -> 2 * Math.sqrt(count));
    double root = Math.sqrt(image.sum() / (double) image.size());
    return root == 0
        ? 0
        : leastRisk(
                roots,
                sigma.isPresent() ? sigma.getAsDouble() / root : NoiseLevel.estimate(roots),
                options)
            / root;
  }

  private double leastRisk(Tensor pixels, double deviation, Options options) {
    if (deviation == 0) {
      return 0;
    }
    Variation variation = settings.variation();
    Tensor sample = ImagePlanes.someSlices(pixels);
    try (Workspace workspace = Router.open(Requests.of(options), Workload.SMALL)) {
      return deviation
          * variation.depthFactor(image.shape())
          * new SureSearch(sample, deviation, variation.groupSize(sample), workspace).best();
    }
  }

  @Override
  public Result<Tensor> solve(Options given) {
    Options options = given.startClock();
    double magnitude = ImagePlanes.largestMagnitude(image);
    checkScale(magnitude);
    double weight = chooseLambda(options);
    // A stop rule may ask for a residual, which only the general certificate has.
    boolean plain = noise == Noise.GAUSSIAN && bounds.equals(PixelBounds.NONE);
    if (method.isEmpty() && (plain || options.stopRule().isEmpty())) {
      return run(
          options,
          PrimalDual.NAME,
          this::clamped,
          (timed, tolerance) -> {
            ImageFit fit = new ImageFit(fit(() -> PixelBounds.of(image)), image);
            return new TvRestoration(fit, magnitude, weight, settings.variation(), tolerance);
          });
    }
    Method chosen =
        method.orElse(
            noise == Noise.GAUSSIAN ? new ChambollePock().accelerated() : new ChambollePock());
    return run(options, chosen.name(), this::clamped, timed -> compose(weight, chosen, timed));
  }

  static void checkScale(double magnitude) {
    if (magnitude > 0 && magnitude < SMALLEST_SCALE) {
      throw new IllegalArgumentException(
          "The pixels are at most " + magnitude + ", too small to square. Scale them up.");
    }
  }

  private Tensor clamped() {
    return ImagePlanes.map(image, bounds::clamp);
  }

  /**
   * Returns the data term, given the range of the data. Clamping to that range raises neither term,
   * so it holds a minimiser and gives a gap.
   */
  PixelFit fit(Supplier<PixelBounds> range) {
    if (noise == Noise.GAUSSIAN) {
      return bounds.confine(PixelFit.PLAIN);
    }
    PixelBounds ofData = range.get();
    if (noise == Noise.POISSON) {
      checkCounts(ofData);
      if (!(bounds.high() > 0)) {
        throw new IllegalArgumentException("With Poisson noise, the upper bound must be positive.");
      }
    }
    return bounds
        .clamp(ofData)
        .confine(PixelFit.of(noise == Noise.POISSON ? PixelLoss.POISSON : PixelLoss.ABSOLUTE));
  }

  boolean usesDefaultMethod() {
    return method.isEmpty();
  }

  private Composed compose(double weight, Method chosen, Options options) {
    PixelFit fit = fit(() -> PixelBounds.of(image));
    // The dual methods need the gradient of the conjugate, which the general functions have.
    SquaredDistance square = new SquaredDistance(1, image);
    Oracle term =
        noise != Noise.GAUSSIAN
            ? new ImageFit(fit, image)
            : fit.isClamped() ? Regularised.of(new Box(fit.low(), fit.high()), square) : square;
    Problem problem = Problem.minimize(new FunctionHandle(term)).plus(variation(image, weight));
    // Without a weight the answer is the image itself, which must not be rounded.
    return new Composed(
        problem.startingAt(clamped()).using(chosen),
        image,
        weight == 0 ? options.precision(Precision.F64) : options,
        u -> u);
  }

  private static void checkCounts(PixelBounds range) {
    double least = range.low();
    if (least < 0) {
      throw new IllegalArgumentException(
          "Poisson noise is for counts, but a pixel is "
              + Arguments.show(least)
              + ". Undo the offset that was subtracted, or use Gaussian noise.");
    }
  }
}
