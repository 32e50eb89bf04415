package org.fenchel.solver;

import java.util.List;
import java.util.stream.Stream;

/**
 * Decides when a solve has converged. Rules keep no state, so one can serve many solves. A rule
 * never holds where its quantity is not measured, and only the gap proves anything.
 */
@FunctionalInterface
public interface StopRule {
  /**
   * Returns the reasons to stop, or none to go on.
   *
   * @param history the checks of the current problem so far, of which the last is the newest
   */
  List<StopReason> check(List<Checkpoint> history);

  /** Stops once the relative duality gap is at most {@code tolerance}. */
  static StopRule gap(double tolerance) {
    return new Threshold(Threshold.Quantity.GAP, tolerance);
  }

  /** Stops once the violation of the optimality conditions is at most {@code tolerance}. */
  static StopRule residual(double tolerance) {
    return new Threshold(Threshold.Quantity.RESIDUAL, tolerance);
  }

  /** Stops once {@link Checkpoint#gradientNorm} is at most {@code tolerance}. */
  static StopRule gradientNorm(double tolerance) {
    return new Threshold(Threshold.Quantity.GRADIENT_NORM, tolerance);
  }

  /** Stops once the norm of the gradient is at most this share of what it was at the start. */
  static StopRule relativeGradientNorm(double tolerance) {
    return new Threshold(Threshold.Quantity.RELATIVE_GRADIENT_NORM, tolerance);
  }

  /** Stops once the objective changes by at most {@code tolerance} between two checks. */
  static StopRule valueChange(double tolerance) {
    return new Threshold(Threshold.Quantity.VALUE_CHANGE, tolerance);
  }

  /** Stops once the objective changes by at most this share of itself between two checks. */
  static StopRule relativeValueChange(double tolerance) {
    return new Threshold(Threshold.Quantity.RELATIVE_VALUE_CHANGE, tolerance);
  }

  /** Stops once the point moves by at most {@code tolerance} between two checks. */
  static StopRule pointChange(double tolerance) {
    return new Threshold(Threshold.Quantity.POINT_CHANGE, tolerance);
  }

  /** Stops once the point moves by at most this share of its norm between two checks. */
  static StopRule relativePointChange(double tolerance) {
    return new Threshold(Threshold.Quantity.RELATIVE_POINT_CHANGE, tolerance);
  }

  /** Stops as soon as either rule holds. */
  default StopRule or(StopRule other) {
    return history -> {
      List<StopReason> mine = check(history);
      return mine.isEmpty() ? other.check(history) : mine;
    };
  }

  /** Stops when both rules hold at the same check. */
  default StopRule and(StopRule other) {
    return history -> {
      List<StopReason> mine = check(history);
      List<StopReason> theirs = other.check(history);
      return mine.isEmpty() || theirs.isEmpty()
          ? List.of()
          : Stream.concat(mine.stream(), theirs.stream()).toList();
    };
  }
}
