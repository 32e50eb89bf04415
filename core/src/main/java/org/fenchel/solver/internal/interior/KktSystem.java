package org.fenchel.solver.internal.interior;

import org.fenchel.kernel.internal.Dense;

/**
 * Newton's equations for a problem's optimality conditions. They are all that {@link
 * PredictorCorrector} knows of the problem, so each kind can use its own structure to solve them.
 */
public interface KktSystem {
  /** Factorises the equations at a point, and returns false if that fails or time runs out. */
  boolean factorise(Variables at);

  /**
   * Finds the direction that clears the residuals of the linear conditions and has {@code z∘Δs +
   * s∘Δz = change}. Returns false if time runs out.
   *
   * @param predictor whether the direction only serves to choose {@code σ}, and so may be rough
   */
  boolean solve(Variables at, Dense change, boolean predictor, Variables direction);

  /** Returns whether the latest direction solves the equations well enough to be taken. */
  default boolean wasAccurate() {
    return true;
  }

  /** Regularises the next factorisation more, and returns false if there is no more to add. */
  default boolean stiffen() {
    return false;
  }
}
