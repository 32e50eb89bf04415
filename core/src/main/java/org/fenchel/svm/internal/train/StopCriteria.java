package org.fenchel.svm.internal.train;

import java.util.OptionalDouble;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.ResidualAndGapRule;

/**
 * When each problem of a training ends.
 *
 * @param epsilon the violation to stop at, unless there is a tolerance
 * @param tolerance for the gap, and where there is none, for the violation
 * @param custom whether the user's own stop rule takes the place of both
 */
public record StopCriteria(double epsilon, OptionalDouble tolerance, boolean custom) {
  public StopRule rule(ResidualAndGapRule wideGap) {
    if (tolerance.isEmpty()) {
      return wideGap.rule(epsilon);
    }
    StopRule violation = StopRule.residual(tolerance.getAsDouble());
    StopRule gap = StopRule.gap(tolerance.getAsDouble());
    return history ->
        (history.get(history.size() - 1).gap().isPresent() ? gap : violation).check(history);
  }

  /** Returns whether the rule may need the gap of every problem. */
  public boolean needsBound() {
    return tolerance.isPresent() || custom;
  }

  boolean certifies(FitRole role) {
    return role == FitRole.MODEL || needsBound();
  }
}
