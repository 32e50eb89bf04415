package org.fenchel.imaging;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.imaging.internal.ImageSolver;
import org.fenchel.imaging.internal.SinglePrecision;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.Driver;

/**
 * What the restoration problems share. Instances are immutable, and the image is never changed.
 *
 * <p>An image is a tensor with one block per channel, of height × width or depth × height × width.
 * Three axes always mean a volume, never interleaved colour.
 *
 * <p>Its total variation is {@code Σ‖(∇u)ᵢ‖}, with forward differences that are zero past the last
 * index. Unless the options fix the precision, a solve works in {@code f32} where that can reach
 * the tolerance, and goes on in {@code f64} if it stalls.
 *
 * @param <P> the problem, which each setter returns a changed copy of
 */
public abstract sealed class Restoration<P extends Restoration<P>>
    permits Denoise, Deblur, Inpaint, Mri {
  final RestorationSettings settings;

  Restoration(RestorationSettings settings) {
    this.settings = settings;
  }

  abstract P with(RestorationSettings changed);

  /** Sets the weight {@code λ} of the prior, in the units of the pixels. */
  public P lambda(double weight) {
    return with(settings.withLambda(Arguments.nonNegative("The weight lambda", weight)));
  }

  /** Chooses the norm of the gradient. The default is isotropic. */
  public P norm(TvNorm chosen) {
    return with(settings.with(settings.variation().withNorm(Objects.requireNonNull(chosen))));
  }

  /** Gives each channel its own norm. By default the isotropic norm spans a pixel's channels. */
  public P separateChannels() {
    return with(settings.with(settings.variation().withSeparateChannels()));
  }

  /** Sets the distance between the slices of a volume, in pixel widths. The default is 1. */
  public P sliceSpacing(double spacing) {
    Arguments.between("The spacing of slices", 1e-6, spacing, Double.POSITIVE_INFINITY);
    return with(settings.with(settings.variation().withSliceWeight(1 / spacing)));
  }

  /** Treats the slices of a volume as unrelated images. */
  public P separateSlices() {
    return with(settings.with(settings.variation().withSliceWeight(0)));
  }

  /**
   * Shows the observer the current image and its iteration at each check. It must not keep or
   * change it.
   */
  public P observedBy(ObjLongConsumer<Tensor> observer) {
    return with(settings.observedBy(Objects.requireNonNull(observer)));
  }

  /**
   * Returns the gap, or without one the residual, at which a solve stops unless the options say
   * otherwise.
   */
  public abstract double defaultTolerance();

  /**
   * Returns the {@code λ} that {@link #solve} uses: the one set, or else one that suits the data.
   */
  public abstract double chooseLambda(Options options);

  /** Solves with the default options. */
  public Result<Tensor> solve() {
    return solve(Options.defaults());
  }

  /**
   * Solves the problem.
   *
   * @throws IllegalArgumentException if a pixel is NaN or infinite, or the settings contradict each
   *     other
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public abstract Result<Tensor> solve(Options options);

  /**
   * A composed problem, with its start and method.
   *
   * @param data what shows whether {@code f32} can resolve the image
   * @param toImage turns the variable into the image to return
   */
  record Composed(Problem problem, Tensor data, Options options, UnaryOperator<Tensor> toImage) {}

  /** Returns {@code λ} times the total variation of images like this one. */
  final ConvexFunction variation(Tensor image, double lambda) {
    return new FunctionHandle(settings.variation().of(image, lambda).whole());
  }

  /** Poses a problem for its own solver, given the options and the tolerance. */
  interface Posing {
    ImageSolver<?> pose(Options options, double tolerance);
  }

  /**
   * Poses a problem for its own solver and solves it, both within the time limit.
   *
   * @param damaged gives the image to return if the deadline comes first
   */
  final Result<Tensor> run(Options given, String method, Supplier<Tensor> damaged, Posing posing) {
    Options timed = given.startClock();
    return prepared(
        timed,
        method,
        damaged,
        () -> posing.pose(timed, timed.tolerance().orElseGet(this::defaultTolerance)),
        solver -> solver.solve(timed, settings.observer(), damaged));
  }

  /** The same for a problem that is composed for a general method and the general certificate. */
  final Result<Tensor> run(
      Options given, String method, Supplier<Tensor> damaged, Function<Options, Composed> compose) {
    Options timed = given.startClock();
    return prepared(
        timed,
        method,
        damaged,
        () -> compose.apply(timed),
        composed -> run(composed.problem, composed.data, composed.options, composed.toImage));
  }

  private static <T> Result<Tensor> prepared(
      Options timed,
      String method,
      Supplier<Tensor> damaged,
      Supplier<T> prepare,
      Function<T, Result<Tensor>> solve) {
    Driver driver = new Driver(timed, history -> List.of(), 0);
    return driver
        .deadline()
        .attempt(prepare)
        .map(solve)
        .orElseGet(
            () ->
                driver.solve(
                    Workload.SMALL,
                    workspace ->
                        driver.stoppedInSetup(damaged.get(), method, workspace, Precision.F64)));
  }

  private Result<Tensor> run(
      Problem posed, Tensor data, Options given, UnaryOperator<Tensor> toImage) {
    double tolerance = given.tolerance().orElse(defaultTolerance());
    // The certificate is in f64, so a check costs several iterations.
    Options options = given.tolerance(tolerance).checkEvery(given.checkEvery().orElse(20));
    Problem problem =
        SinglePrecision.suffices(data, data.normInfinity(), 1, tolerance)
            ? posed.singlePrecisionFirst()
            : posed;
    if (settings.observer().isPresent()) {
      problem =
          problem.observedBy(
              (x, iteration) -> settings.observer().get().accept(toImage.apply(x), iteration));
    }
    return problem.solve(options).map(toImage);
  }
}
