package org.fenchel.solver.internal.proximal;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.function.internal.norm.L1Norm;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.certificate.ProblemScales;

/**
 * A back end's one-pass kernel for a model that is TV denoising.
 *
 * @param magnitude the largest of the noisy pixels
 */
record FusedTotalVariation(TvSweep sweep, double weight, long pixels, DoubleSupplier magnitude) {
  /** Returns the kernel, if the terms have that form and the back end has one for them. */
  static Optional<FusedTotalVariation> find(
      Setup setup, Splitting roles, Tensor x, Tensor y, OptionalDouble magnitude) {
    Term term = setup.model().term(roles.dual().get(0));
    if (roles.dual().size() != 1
        || !(roles.g() instanceof SquaredDistance fit
            && fit.weight() == 1
            && fit.centre().isPresent())
        || !(term.operator() instanceof Gradient gradient)
        || !(term.function() instanceof Norm norm && norm.weight() > 0)
        || !(norm instanceof GroupNorm || norm instanceof L1Norm)) {
      return Optional.empty();
    }
    Tensor data = fit.centre().get();
    Workspace workspace = setup.site().workspace();
    TvArrays arrays =
        new TvArrays(
            Dense.blocksOf(workspace.place(data, data.precision())),
            Dense.blocksOf(setup.site().place(data)),
            Dense.blocksOf(x),
            Dense.blocksOf(y),
            norm instanceof GroupNorm groups ? groups.groupSize(y.blocks().size()) : 1,
            norm.weight(),
            gradient.firstWeight());
    return workspace
        .kernels()
        .tvSweep(arrays)
        .map(
            sweep ->
                new FusedTotalVariation(
                    sweep,
                    norm.weight(),
                    x.size(),
                    magnitude.isPresent()
                        ? magnitude::getAsDouble
                        : new Lazy<>(data::normInfinity)::get));
  }

  /** Returns {@code ⟨s∇ᵀp, f⟩ − ½‖s∇ᵀp‖²}, where {@code s} makes {@code p} feasible. */
  double dualObjective(TvSweep.Sums sums) {
    double s = Norm.scaleInto(weight, sums.largestNorm());
    return s * sums.correlation() - s * s * sums.squaredDivergence() / 2;
  }

  Measurement measure(ProblemScales scales) {
    TvSweep.Sums sums = sweep.measure();
    // ½‖u − f‖² + λ·TV(u)
    double objective = sums.squaredError() / 2 + weight * sums.variation();
    double bound = dualObjective(sums);
    // Each pixel's ∇ᵀp rounds at the size of p, which is at most λ, and is then multiplied by f.
    double allowance =
        Rounding.allowance(objective + Math.abs(bound), pixels)
            + Rounding.allowance(
                Math.min(weight, sums.largestNorm()) * magnitude.getAsDouble() * (double) pixels,
                0);
    return new Measurement(
        objective,
        OptionalDouble.of(Math.max(0, bound - allowance)),
        scales.floor(allowance),
        OptionalDouble.empty(),
        false);
  }
}
