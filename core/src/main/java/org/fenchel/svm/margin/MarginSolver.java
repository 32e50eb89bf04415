package org.fenchel.svm.margin;

import org.fenchel.kernel.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * A method at work. It proposes points, which need not be feasible, and {@link PrimalDualBounds}
 * judges.
 */
interface MarginSolver {
  String name();

  void step();

  /** Returns the multipliers {@code α}. For a hard margin, only their ratios count. */
  Tensor multipliers();

  /** Returns {@code w}, unless the method knows no better one than {@code Zᵀα}. */
  default @Nullable Tensor weights() {
    return null;
  }

  /** Returns whether a step costs a factorisation, beside which a check is cheap. */
  default boolean takesNewtonSteps() {
    return false;
  }

  /** Returns whether rounding leaves the method nothing more to gain. */
  default boolean isSpent() {
    return false;
  }
}
