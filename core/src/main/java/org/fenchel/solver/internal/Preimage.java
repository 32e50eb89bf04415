package org.fenchel.solver.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.Adjoint;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Ridge;

/** Recovers the multiplier {@code y} of a constraint on {@code Kx} from its effect {@code Kᵀy}. */
public final class Preimage {
  /** A slight ridge picks the least {@code y} among many, and refinement removes its bias. */
  private static final double SHIFT = 1e-13;

  private static final int REFINEMENTS = 3;

  private Preimage() {}

  /** Returns the least {@code y} for which {@code Kᵀy} is nearest to {@code v}, on the host. */
  public static Tensor ofAdjoint(Operator k, Tensor v) {
    return Site.onHost(
        Precision.F64,
        site -> {
          Operator adjoint = Adjoint.of(k).placedIn(site);
          Ridge ridge = Ridge.of(adjoint, site);
          Tensor y = site.zeros(k.output());
          Tensor correction = site.zerosLike(y);
          Tensor residual = site.zerosLike(v);
          double shift = Math.max(SHIFT * k.normBound() * k.normBound(), Double.MIN_NORMAL);
          for (int i = 0; i < REFINEMENTS; i++) {
            adjoint.apply(y, residual);
            residual.combine(1, site.place(v), -1, residual);
            ridge.solve(shift, residual, correction);
            y.combine(1, y, 1, correction);
          }
          return Blocks.map(y, Dense::toHost);
        });
  }
}
