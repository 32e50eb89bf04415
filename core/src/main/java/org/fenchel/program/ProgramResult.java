package org.fenchel.program;

import java.util.OptionalDouble;
import org.fenchel.solver.Result;

/**
 * The result of a {@link Program}. Only Fenchel implements it, and it may gain methods.
 *
 * <p>The objective is in the program's own sense, constant included. The gap is its distance from
 * the {@link #dualObjective}, over the larger of the two. A solve that did not converge has a gap
 * only if its point is feasible and its dual residual is at most 1e-9. There is a {@link
 * #lowerBound} when minimising, or an {@link #upperBound} when maximising, only where the dual
 * point proves one. The {@link #history} is that of a minimisation: when maximising, of minus the
 * objective.
 */
public interface ProgramResult extends Result<ProgramSolution> {
  /**
   * Returns a number that the maximum is not above, if one is proved, and nothing when minimising.
   */
  OptionalDouble upperBound();

  /**
   * Returns the objective of the dual point, or nothing if the program has no optimum. It is not a
   * bound, since the dual point is feasible only up to the {@link #dualResidual}.
   */
  default OptionalDouble dualObjective() {
    return OptionalDouble.empty();
  }

  /**
   * Returns the worst violation of a constraint, relative to the limit that is violated plus a
   * floor that is 1 for data of that size. The variables' own bounds always hold.
   */
  double primalResidual();

  /**
   * Returns the worst reduced cost that no bound accounts for, relative to that variable's cost
   * plus a floor that is 1 for data of that size.
   */
  double dualResidual();
}
