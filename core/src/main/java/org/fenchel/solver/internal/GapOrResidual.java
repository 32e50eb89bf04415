package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;

/** The default rule: the gap decides wherever there is one, unless it is loose. */
public final class GapOrResidual {
  private GapOrResidual() {}

  /**
   * Returns the reasons to stop.
   *
   * @param isLoose whether a set's width is all that holds the gap open
   */
  public static List<StopReason> check(
      List<Checkpoint> history, double tolerance, boolean isLoose) {
    boolean byResidual = isLoose || history.get(history.size() - 1).gap().isEmpty();
    StopRule gap = StopRule.gap(tolerance);
    return (byResidual ? gap.or(StopRule.residual(tolerance)) : gap).check(history);
  }

  /** Returns a warning if this rule ended a solve whose gap is still open. */
  public static Optional<String> warning(Outcome outcome, double tolerance) {
    return outcome.status() == Status.CONVERGED && outcome.measurement().gap().orElse(0) > tolerance
        ? Optional.of(
            "The solve ended on its residual. The lower bound is loose, because it rests on a range for the values that is far wider than most of them.")
        : Optional.empty();
  }
}
