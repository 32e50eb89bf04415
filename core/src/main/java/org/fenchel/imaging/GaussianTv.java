package org.fenchel.imaging;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.proximal.PrimalDual;

/** The plain denoising problem, which back ends have a fused kernel for. */
final class GaussianTv {

  private GaussianTv() {}

  static Result<Tensor> solve(
      Tensor image,
      double magnitude,
      double lambda,
      RestorationSettings settings,
      Options options) {
    double tolerance = options.tolerance().orElse(Denoise.DEFAULT_TOLERANCE);
    Driver driver = new Driver(options, StopRule.gap(tolerance), 0);
    Precision precision =
        options
            .precision()
            .orElse(
                SinglePrecision.suffices(image, magnitude, lambda, tolerance)
                    ? Precision.F32
                    : Precision.F64);
    Variation variation = settings.variation();
    return driver.solve(
        workload(image, lambda, precision, tolerance),
        workspace -> {
          List<Term> terms =
              terms(
                  image,
                  new GroupNorm(lambda, variation.groupSize(image)),
                  variation.gradient(image));
          BiFunction<Tensor, Precision, PrimalDual> start =
              (from, working) -> {
                Site site = new Site(workspace, working);
                PrimalDual method =
                    PrimalDual.denoising(
                        terms, site.copy(from), site, tolerance, OptionalDouble.of(magnitude));
                settings.observer().ifPresent(observer -> driver.show(method::point, observer));
                return method;
              };
          // Without a weight the answer is the image itself, which must not be rounded.
          Driver.Ending<PrimalDual> ending =
              driver.runInMixedPrecision(
                  start.apply(image, lambda == 0 ? image.precision() : precision),
                  stalled -> {
                    PrimalDual next = start.apply(stalled.point(), Precision.F64);
                    next.dual().assign(stalled.dual());
                    return next;
                  });
          Tensor solution = Blocks.map(ending.method().point(), Dense::toHost);
          return driver.result(
              solution, ending.outcome(), PrimalDual.NAME, workspace, solution.precision());
        });
  }

  /** Returns the terms of {@code ½‖u − noisy‖² + norm(∇u)}. */
  static List<Term> terms(Tensor noisy, GroupNorm norm, Gradient gradient) {
    return List.of(
        new Term(new SquaredDistance(1, noisy), new Identity(Space.of(noisy))),
        new Term(norm, gradient));
  }

  /**
   * Forecasts a solve. It holds the data twice and the three iterates twice at most. An iteration
   * reads them all and writes all but the data, and photographs take about {@code 0.8/√tolerance}
   * of them.
   */
  private static Workload workload(
      Tensor noisy, double lambda, Precision precision, double tolerance) {
    long array = noisy.size() * precision.bytes();
    double iterations = lambda == 0 ? 0 : 0.8 / Math.sqrt(Math.max(tolerance, 1e-10));
    return new Workload(
        precision,
        (2L * noisy.shape().rank() + 3) * array + noisy.size() * noisy.precision().bytes(),
        0,
        (2 * noisy.shape().rank() + 3) * iterations * array,
        0);
  }
}
