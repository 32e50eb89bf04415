package org.fenchel.solver.internal;

import java.util.Optional;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;
import org.fenchel.operator.internal.Gradient;

/** A back end's one-pass kernel for a {@link Composite} problem that is TV denoising. */
record FusedTotalVariation(TvSweep sweep, GroupNorm norm) {
  /**
   * Returns the kernel, if the terms have that form and the back end has one for them.
   *
   * @param exact the problem with its data as the caller gave it
   * @param placed the problem with its data in the precision of the iterates
   */
  static Optional<FusedTotalVariation> find(
      Composite exact, Composite placed, Tensor x, Tensor y, Workspace workspace) {
    if (exact.g() instanceof SquaredDistance original
        && placed.g() instanceof SquaredDistance rounded
        && exact.h() instanceof GroupNorm norm
        && exact.operator() instanceof Gradient
        && norm.weight() > 0) {
      TvArrays arrays =
          new TvArrays(
              Dense.blocksOf(
                  workspace.place(
                      original.centre().orElseThrow(),
                      original.centre().orElseThrow().precision())),
              Dense.blocksOf(rounded.centre().orElseThrow()),
              Dense.blocksOf(x),
              Dense.blocksOf(y),
              norm.groupSize(y.blocks().size()),
              norm.weight());
      return workspace.kernels().tvSweep(arrays).map(sweep -> new FusedTotalVariation(sweep, norm));
    }
    return Optional.empty();
  }

  Measurement measure() {
    TvSweep.Sums sums = sweep.measure();
    double s = Norm.scaleInto(norm.weight(), sums.largestNorm());
    // ½‖u − f‖² + λ·TV(u) above, and ⟨s∇ᵀp, f⟩ − ½‖s∇ᵀp‖² below
    return Measurement.of(
        sums.squaredError() / 2 + norm.weight() * sums.variation(),
        s * sums.correlation() - s * s * sums.squaredDivergence() / 2);
  }
}
