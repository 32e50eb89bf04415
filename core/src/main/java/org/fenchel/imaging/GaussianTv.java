package org.fenchel.imaging;

import java.util.OptionalDouble;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.proximal.PrimalDual;

/** The plain denoising problem, which back ends have a fused kernel for. */
final class GaussianTv {
  private static final long DEFAULT_MAX_ITERATIONS = 100_000;

  private GaussianTv() {}

  static Result<Tensor> solve(
      Tensor image,
      double magnitude,
      double lambda,
      RestorationSettings settings,
      Options options) {
    double tolerance = options.tolerance().orElse(Denoise.DEFAULT_TOLERANCE);
    Driver driver = new Driver(options, StopRule.gap(tolerance), DEFAULT_MAX_ITERATIONS);
    Precision precision =
        options
            .precision()
            .orElse(
                SinglePrecision.suffices(image, magnitude, lambda, tolerance)
                    ? Precision.F32
                    : Precision.F64);
    Variation variation = settings.variation();
    return driver.solve(
        TvRun.workload(image, lambda, precision, tolerance),
        workspace -> {
          // Without a weight the answer is the image itself, which must not be rounded.
          TvRun run =
              new TvRun(
                  image,
                  new GroupNorm(lambda, variation.groupSize(image)),
                  variation.gradient(image),
                  lambda == 0 ? image.precision() : precision,
                  tolerance,
                  OptionalDouble.of(magnitude),
                  workspace);
          boolean provisional = precision == Precision.F32 && options.precision().isEmpty();
          driver.provisional(provisional);
          Outcome outcome = run.under(driver, settings.observer());
          if (outcome.status() == Status.STALLED && provisional) {
            driver.provisional(false);
            run = run.inDoublePrecision();
            outcome = run.under(driver, settings.observer());
          }
          Tensor solution = Blocks.map(run.image(), Dense::toHost);
          return driver.result(solution, outcome, PrimalDual.NAME, workspace, solution.precision());
        });
  }
}
