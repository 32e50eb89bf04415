package org.fenchel.solver.internal;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.function.internal.norm.L1Norm;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;
import org.fenchel.operator.internal.Gradient;

/** A back end's one-pass kernel for a model that is TV denoising. */
record FusedTotalVariation(TvSweep sweep, double weight) {
  /** Returns the kernel, if the terms have that form and the back end has one for them. */
  static Optional<FusedTotalVariation> find(Setup setup, Roles roles, Tensor x, Tensor y) {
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
        .map(sweep -> new FusedTotalVariation(sweep, norm.weight()));
  }

  Measurement measure(double floor) {
    TvSweep.Sums sums = sweep.measure();
    double s = Norm.scaleInto(weight, sums.largestNorm());
    // ½‖u − f‖² + λ·TV(u) above, and ⟨s∇ᵀp, f⟩ − ½‖s∇ᵀp‖² or 0 below
    return new Measurement(
        sums.squaredError() / 2 + weight * sums.variation(),
        OptionalDouble.of(
            Math.max(0, s * sums.correlation() - s * s * sums.squaredDivergence() / 2)),
        floor,
        OptionalDouble.empty(),
        false);
  }
}
