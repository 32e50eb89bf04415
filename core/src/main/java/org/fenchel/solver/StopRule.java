package org.fenchel.solver;

import java.util.List;
import java.util.stream.Stream;

/** Decides when a solve has converged. Rules keep no state, so one can serve many solves. */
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
