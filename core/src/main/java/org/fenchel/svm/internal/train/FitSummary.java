package org.fenchel.svm.internal.train;

import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.OutcomeSum;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.SvmType;

/** How some decision functions have ended. */
public final class FitSummary {
  final OutcomeSum total = new OutcomeSum();

  /** The gaps of the problems without a certificate, each times its weight, and those weights. */
  double estimatedWidth;

  double estimatedSize;
  boolean noMargin;

  /** The pairs that were begun, and the objective of the others, whose functions stay zero. */
  long begun;

  double skippedObjective;

  /** Whether time ran out between the problems of one pair. */
  boolean unfinished;

  void add(FitSummary other) {
    total.addAll(other.total);
    estimatedWidth += other.estimatedWidth;
    estimatedSize += other.estimatedSize;
    noMargin |= other.noMargin;
    begun += other.begun;
    skippedObjective += other.skippedObjective;
    unfinished |= other.unfinished;
  }

  /** Returns whether the deadline has come, so that no more problems should be posed. */
  public boolean isPastDeadline() {
    return total.isPastDeadline();
  }

  /** Returns whether a limit or the caller has ended the solve. */
  public boolean isStopped() {
    return total.isStopped();
  }

  /** Counts the pairs that there was no time to begin by their objective, and warns of them. */
  public void countSkipped(Formulation formulation, Driver driver) {
    if (begun == formulation.functions()) {
      return;
    }
    // Only the types with a cost have objectives that cannot be negative.
    total.add(
        driver.stopped(
            formulation.type().hasCost()
                ? Measurement.of(skippedObjective, 0)
                : Measurement.of(skippedObjective)));
    driver.warn(
        "Only "
            + begun
            + " of the "
            + formulation.functions()
            + " pairs of classes were begun. Each of the others votes for its second class.");
  }

  /** Notes that problems of unknown objective were left out, so that the sum has no bound. */
  void skipUnknown(Driver driver) {
    total.addStatus(driver.stopped(Measurement.of(0)));
    total.dropBound();
  }

  /**
   * Returns how the problems ended, with the objectives of those that were counted added up.
   *
   * @param byEpsilon whether the solve was to stop by LIBSVM's rule
   */
  public Outcome finish(boolean byEpsilon, SvmType type, Driver driver) {
    Outcome outcome = total.get();
    double gap =
        outcome.measurement().gap().orElse(estimatedSize > 0 ? estimatedWidth / estimatedSize : 0);
    boolean wide =
        byEpsilon && outcome.status() == Status.CONVERGED && gap > ResidualAndGapRule.LIMIT;
    String scaling =
        " If the features are not scaled, scale them to about -1 to 1."
            + (type.hasCost() ? " A smaller C also helps." : "");
    if (noMargin) {
      driver.warn(
          "The margin is no wider than the tolerance, so the model may be noise. The classes"
              + " overlap too much for this nu: raise it, or lower the tolerance.");
    } else if (wide) {
      driver.warn(
          ResidualAndGapRule.describe(gap) + scaling + " If they are, lower the tolerance.");
    } else if (outcome.status() == Status.STALLED) {
      driver.warn("The problem is badly conditioned." + scaling);
    }
    return outcome;
  }
}
