package org.fenchel.imaging;

import java.util.Objects;
import java.util.Optional;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.calculus.Composed;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.loss.WeightedSquares;
import org.fenchel.function.internal.norm.FourierL1Norm;
import org.fenchel.function.internal.norm.L1Norm;
import org.fenchel.imaging.internal.HoleFilling;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.imaging.internal.SparseInpainting;
import org.fenchel.imaging.internal.TvRestoration;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.DouglasRachford;

/**
 * Fills the missing pixels of an image with what minimises a {@link Prior} {@code R}.
 *
 * <p>By default the known pixels are matched exactly and come back unchanged. With a {@link
 * #lambda} they are fitted instead, by {@code min ½‖u − f‖² + λ·R(u)} over them, which also removes
 * noise. Total variation is solved by Chambolle-Pock, and the other priors by Douglas-Rachford. All
 * have a duality gap.
 */
public final class Inpaint extends Restoration<Inpaint> {
  private static final int WAVELET_MOMENTS = 4;

  private final MissingPixels holes;
  private final Prior prior;
  private final Optional<Method> method;

  private Inpaint(
      RestorationSettings settings, MissingPixels holes, Prior prior, Optional<Method> method) {
    super(settings);
    this.holes = holes;
    this.prior = prior;
    this.method = method;
  }

  /**
   * Poses the problem with total variation as the prior. Pixels that are NaN are missing too.
   *
   * @param missing a flag for each pixel, in row-major order
   * @throws IllegalArgumentException if the sizes differ, or no pixel is known
   */
  public static Inpaint of(Tensor image, boolean[] missing) {
    return new Inpaint(
        RestorationSettings.DEFAULT, new MissingPixels(image, missing), Prior.TV, Optional.empty());
  }

  @Override
  Inpaint with(RestorationSettings changed) {
    return new Inpaint(changed, holes, prior, method);
  }

  /** Chooses the prior. */
  public Inpaint prior(Prior chosen) {
    return new Inpaint(settings, holes, Objects.requireNonNull(chosen), method);
  }

  /**
   * Names another method, or one with settings, such as {@link DouglasRachford} with its γ and ρ.
   */
  public Inpaint using(Method chosen) {
    return new Inpaint(settings, holes, prior, Optional.of(chosen));
  }

  /** Returns the share of the pixels that are known. */
  public double knownShare() {
    return holes.knownShare();
  }

  /** Returns the image with zeros for the missing pixels. */
  public Tensor zeroFilled() {
    return holes.filledWith(0);
  }

  @Override
  public double defaultTolerance() {
    return 1e-3;
  }

  /** {@inheritDoc} Here that is 0, which stands for matching the known pixels exactly. */
  @Override
  public double chooseLambda(Options options) {
    return settings.lambda().orElse(0);
  }

  @Override
  public Result<Tensor> solve(Options options) {
    Method chosen = method.orElse(prior == Prior.TV ? new ChambollePock() : new DouglasRachford());
    double lambda = chooseLambda(options);
    Tensor data = holes.filledWith(Double.NaN);
    PixelBounds range = PixelBounds.of(data);
    // A wide range gives a loose gap, so the solve needs a residual, as a stop rule may.
    boolean wide = prior == Prior.TV && lambda > 0 && range.isWideFor(data);
    ImageFit fit = new ImageFit(fit(range), data, wide);
    boolean general = wide || options.stopRule().isPresent();
    if (!general && prior == Prior.TV && method.isEmpty()) {
      return run(
          options,
          chosen.name(),
          this::zeroFilled,
          (timed, tolerance) ->
              new TvRestoration(fit, range.magnitude(), weight(), settings.variation(), tolerance));
    }
    if (!general && prior != Prior.TV && chosen instanceof DouglasRachford splitting) {
      return run(
          options,
          chosen.name(),
          this::zeroFilled,
          (timed, tolerance) ->
              new SparseInpainting(
                  fit, knownShare(), sparsity(data), weight(), splitting, tolerance));
    }
    return run(options, chosen.name(), this::zeroFilled, timed -> compose(fit, chosen, timed));
  }

  /** Returns the weight of the prior, which is 1 if the known pixels are matched exactly. */
  double weight() {
    double lambda = settings.lambda().orElse(0);
    return lambda == 0 ? 1 : lambda;
  }

  /**
   * Returns the data term, given the range of the known pixels. Clamping to that range does not
   * raise the total variation, so there it holds a minimiser and gives a gap.
   */
  PixelFit fit(PixelBounds range) {
    PixelFit fit =
        PixelFit.of(settings.lambda().orElse(0) == 0 ? PixelLoss.EXACT : PixelLoss.SQUARED)
            .withHoles();
    return prior == Prior.TV ? range.confine(fit) : fit;
  }

  boolean usesDefaultMethod() {
    return prior == Prior.TV && method.isEmpty();
  }

  private Oracle sparsity(Tensor image) {
    if (prior == Prior.FOURIER) {
      return new FourierL1Norm(weight());
    }
    LinearOperator wavelet = Operators.wavelet(image.shape(), WAVELET_MOMENTS, Integer.MAX_VALUE);
    return new L1Norm(weight())
        .composedWith(OperatorHandle.open(Operators.repeated(wavelet, image.blocks().size())));
  }

  private Composed compose(ImageFit fit, Method chosen, Options options) {
    Tensor data = fit.data();
    boolean exact = fit.fit().loss() == PixelLoss.EXACT;
    Tensor guess =
        Site.onHost(
            Precision.F64, site -> Blocks.map(HoleFilling.guess(data, 0, site), Dense::toHost));
    Problem problem =
        Problem.minimize(
            prior == Prior.TV ? variation(data, weight()) : new FunctionHandle(sparsity(data)));
    // Gradient methods can take a fit that has no bounds, if it is given as a smooth function.
    boolean smooth = !exact && prior != Prior.TV;
    problem =
        problem.plus(
            new FunctionHandle(smooth ? new WeightedSquares(holes.weights(), zeroFilled()) : fit));
    return new Composed(
        problem.startingAt(guess).using(chosen),
        guess,
        options,
        u -> exact ? HoleFilling.from(u, data, false) : u);
  }

  /**
   * Returns the greedy baseline, which optimises nothing. It keeps the largest Fourier coefficients
   * of the zero-filled image up to a share of their energy, scales them up by the share of pixels
   * known, and takes the missing pixels from that. The objective is the Fourier prior's, and there
   * is no bound.
   *
   * @param energy the share to keep. With pixels missing at random, {@link #knownShare} of it is
   *     the image's own
   */
  public Result<Tensor> greedy(double energy, Options options) {
    if (!(0 < energy && energy <= 1)) {
      throw new IllegalArgumentException(
          "The share of energy must be more than 0 and at most 1, not "
              + Arguments.show(energy)
              + ".");
    }
    return Greedy.fill(holes, energy, options);
  }
}
