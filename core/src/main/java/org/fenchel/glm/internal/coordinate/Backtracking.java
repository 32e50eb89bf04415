package org.fenchel.glm.internal.coordinate;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;

/** The line search of proximal Newton methods (Tseng and Yun, 2009). */
public final class Backtracking {
  private static final double SUFFICIENT_DECREASE = 0.01;
  private static final double SHORTEST = 1e-12;

  private Backtracking() {}

  /**
   * Halves a step of 1 until it gains a share of what is promised, and returns it, or 0.
   *
   * @param change the change of the objective at a step
   * @param promised the change of the penalty and of the loss's tangent at a step of 1
   * @param noise a change that is lost in the rounding of the objective
   * @param inTime whether there is time for another trial
   */
  public static double step(
      DoubleUnaryOperator change, double promised, double noise, BooleanSupplier inTime) {
    double t = 1;
    while (!(change.applyAsDouble(t) <= SUFFICIENT_DECREASE * t * promised + noise)) {
      t /= 2;
      if (t < SHORTEST || !inTime.getAsBoolean()) {
        return 0;
      }
    }
    return t;
  }
}
