package org.fenchel.imaging;

import java.util.Objects;
import java.util.OptionalDouble;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.PrimalDual;
import org.fenchel.solver.internal.Requests;

/**
 * Total-variation denoising (Rudin, Osher and Fatemi, 1992): minimises {@code ½‖u − f‖² +
 * λ·Σ‖(∇u)ᵢ‖}, with forward differences that are zero past the last row and column.
 *
 * <pre>{@code
 * Result<Tensor> clean = Denoise.totalVariation(noisy).lambda(0.1).solve();
 * }</pre>
 *
 * <p>The method is accelerated Chambolle-Pock. It stops at a duality gap of 1e-4, whose floor is 0,
 * or after 100,000 iterations, unless the options say otherwise. Instances are immutable, and the
 * image is never changed.
 */
public final class Denoise {
  /** The duality gap at which a solve stops unless the options say otherwise. */
  public static final double DEFAULT_TOLERANCE = 1e-4;

  private static final long DEFAULT_MAX_ITERATIONS = 100_000;
  private static final double SMALLEST_SCALE = 1e-130;

  private final Tensor image;
  private final OptionalDouble lambda;
  private final OptionalDouble sigma;
  private final TvNorm norm;
  private final boolean separateChannels;

  private Denoise(
      Tensor image,
      OptionalDouble lambda,
      OptionalDouble sigma,
      TvNorm norm,
      boolean separateChannels) {
    this.image = image;
    this.lambda = lambda;
    this.sigma = sigma;
    this.norm = norm;
    this.separateChannels = separateChannels;
  }

  /**
   * Poses the problem for an image of height × width pixels, with one block per channel.
   *
   * @throws IllegalArgumentException if it has another shape or no pixels
   */
  public static Denoise totalVariation(Tensor image) {
    ImagePlanes.check(image);
    return new Denoise(
        image, OptionalDouble.empty(), OptionalDouble.empty(), TvNorm.ISOTROPIC, false);
  }

  /** Sets the weight {@code λ}, in the units of the pixels. Without it, one is chosen. */
  public Denoise lambda(double weight) {
    OptionalDouble checked = OptionalDouble.of(Arguments.nonNegative("The weight lambda", weight));
    return new Denoise(image, checked, sigma, norm, separateChannels);
  }

  /** Gives the standard deviation of the noise, from which to choose {@code λ}. */
  public Denoise sigma(double deviation) {
    OptionalDouble checked =
        OptionalDouble.of(Arguments.nonNegative("The noise level sigma", deviation));
    return new Denoise(image, lambda, checked, norm, separateChannels);
  }

  /** Chooses the norm of the gradient. The default is isotropic. */
  public Denoise norm(TvNorm chosen) {
    return new Denoise(image, lambda, sigma, Objects.requireNonNull(chosen), separateChannels);
  }

  /** Gives each channel its own norm. By default the isotropic norm spans a pixel's channels. */
  public Denoise separateChannels() {
    return new Denoise(image, lambda, sigma, norm, true);
  }

  /**
   * Returns the {@code λ} that {@link #solve} uses. Unless one was set, it is the one with the
   * least estimated squared error under white Gaussian noise, of the level given or estimated.
   */
  public double chooseLambda(Options options) {
    if (lambda.isPresent()) {
      return lambda.getAsDouble();
    }
    double deviation = sigma.isPresent() ? sigma.getAsDouble() : NoiseLevel.estimate(image);
    try (Workspace workspace = Router.open(Requests.of(options), Workload.SMALL)) {
      return deviation == 0
          ? 0
          : deviation * new WeightSearch(image, deviation, groupSize(), workspace).best();
    }
  }

  /** Solves with the default options. */
  public Result<Tensor> solve() {
    return solve(Options.defaults());
  }

  /**
   * Solves the problem. Unless the options fix the precision, it works in {@code f32} and goes on
   * in {@code f64} if that cannot reach the tolerance.
   *
   * @throws IllegalArgumentException if a pixel is NaN or infinite
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Result<Tensor> solve(Options options) {
    double tolerance = options.tolerance().orElse(DEFAULT_TOLERANCE);
    Driver driver = new Driver(options, StopRule.gap(tolerance), DEFAULT_MAX_ITERATIONS);
    double magnitude = ImagePlanes.largestMagnitude(image);
    if (magnitude > 0 && magnitude < SMALLEST_SCALE) {
      throw new IllegalArgumentException(
          "The pixels are at most " + magnitude + ", too small to square. Scale them up.");
    }
    double weight = chooseLambda(options);
    Precision precision =
        options
            .precision()
            .orElse(
                SinglePrecision.suffices(image, magnitude, weight, tolerance)
                    ? Precision.F32
                    : Precision.F64);
    return driver.solve(
        TvRun.workload(image, weight, precision, tolerance),
        workspace -> {
          // Without a weight the answer is the image itself, which must not be rounded.
          TvRun run =
              new TvRun(
                  image,
                  weight,
                  groupSize(),
                  weight == 0 ? image.precision() : precision,
                  workspace);
          Outcome outcome = driver.run(run.method());
          if (outcome.status() == Status.STALLED
              && precision == Precision.F32
              && options.precision().isEmpty()) {
            run = run.inDoublePrecision();
            outcome = driver.run(run.method());
          }
          Tensor solution = Blocks.map(run.image(), Dense::toHost);
          return driver.result(solution, outcome, PrimalDual.NAME, workspace, solution.precision());
        });
  }

  private int groupSize() {
    int axes = image.shape().rank();
    return norm == TvNorm.ANISOTROPIC ? 1 : separateChannels ? axes : axes * image.blocks().size();
  }
}
