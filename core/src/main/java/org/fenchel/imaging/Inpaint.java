package org.fenchel.imaging;

import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fenchel.function.Functions;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.calculus.Boxed;
import org.fenchel.function.internal.loss.WeightedSquares;
import org.fenchel.function.internal.set.Box;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.operator.Operators;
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
    return holes.zeroFilled().copy(Precision.F64);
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
    return run(options, chosen.name(), this::zeroFilled, timed -> compose(chosen, timed));
  }

  private Composed compose(Method chosen, Options options) {
    double lambda = chooseLambda(options);
    boolean exact = lambda == 0;
    Tensor guess = holes.grown();
    Problem problem = prior == Prior.TV ? byVariation(lambda, guess) : bySparsity(lambda);
    problem =
        problem.startingAt(prior == Prior.FOURIER ? ComplexPlanes.of(guess) : guess).using(chosen);
    return new Composed(
        problem,
        guess,
        options,
        x -> {
          Tensor u = prior == Prior.FOURIER ? ComplexPlanes.realPart(x) : x;
          return exact ? holes.filledFrom(u) : u;
        });
  }

  /**
   * Clamping to the range of the known pixels raises no term, so that range holds a minimiser and
   * gives a gap.
   */
  private Problem byVariation(double lambda, Tensor guess) {
    Tensor f = holes.zeroFilled();
    Problem problem = Problem.minimize(settings.variation().of(f, lambda == 0 ? 1 : lambda));
    Tensor low = holes.filledWith(values -> values.min().orElseThrow());
    Tensor high = holes.filledWith(values -> values.max().orElseThrow());
    if (lambda == 0) {
      return problem.subjectTo(Sets.box(low, high));
    }
    PixelBounds known = new PixelBounds(PixelBounds.of(low).low(), PixelBounds.of(high).high());
    Oracle range = new Box(known.low(), known.high(), known.isWideFor(guess));
    return problem.plus(
        new FunctionHandle(new Boxed(new WeightedSquares(holes.weights(), f), range)));
  }

  /**
   * For the Fourier prior the variable is complex, with its imaginary part held at zero or fitted
   * to it.
   */
  private Problem bySparsity(double lambda) {
    Tensor f = holes.zeroFilled();
    double weight = lambda == 0 ? 1 : lambda;
    UnaryOperator<Tensor> lift = prior == Prior.FOURIER ? ComplexPlanes::of : planes -> planes;
    Problem problem =
        prior == Prior.FOURIER
            ? Problem.minimize(Functions.complexL1(weight), ComplexPlanes.fourier(f))
            : Problem.minimize(
                Functions.l1(weight),
                Operators.repeated(
                    Operators.wavelet(f.shape(), WAVELET_MOMENTS, Integer.MAX_VALUE),
                    f.blocks().size()));
    if (lambda > 0) {
      Tensor weights = holes.weights();
      Tensor both =
          Tensor.ofBlocks(
              Collections.nCopies(lift.apply(f).blocks().size(), weights.blocks().get(0)));
      return problem.plus(new FunctionHandle(new WeightedSquares(both, lift.apply(f))));
    }
    Tensor low = lift.apply(holes.filledWith(known -> Double.NEGATIVE_INFINITY));
    Tensor high = lift.apply(holes.filledWith(known -> Double.POSITIVE_INFINITY));

    return problem.subjectTo(Sets.box(low, high));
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
