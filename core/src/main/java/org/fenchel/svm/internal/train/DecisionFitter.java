package org.fenchel.svm.internal.train;

import java.util.Arrays;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.internal.dual.ClassPair;

/** Fits the decision functions of one block of pairs, one after the other, and sums them up. */
public final class DecisionFitter {
  final Formulation formulation;
  final StopCriteria criteria;
  final ResidualAndGapRule wideGap;
  final Driver driver;
  final FitSummary summary = new FitSummary();
  final SmallFit.Totals smallTotals = new SmallFit.Totals();

  private final FitMethod.Solver solver;
  private boolean[] everySlot = new boolean[0];
  private int part;

  DecisionFitter(
      Formulation formulation,
      StopCriteria criteria,
      ResidualAndGapRule wideGap,
      Driver driver,
      FitMethod.Solver solver) {
    this.formulation = formulation;
    this.criteria = criteria;
    this.wideGap = wideGap;
    this.driver = driver;
    this.solver = solver;
  }

  /** Returns the marks of a problem that uses all of a pair's slots. They must not be changed. */
  public boolean[] allSlots(ClassPair pair) {
    if (everySlot.length != pair.size()) {
      everySlot = new boolean[pair.size()];
      Arrays.fill(everySlot, true);
    }
    return everySlot;
  }

  /** Poses a decision function on some of a pair's slots. */
  public DecisionFit pose(ClassPair pair, boolean[] used, double cost, FitRole role) {
    boolean positives = any(used, 0, pair.positives());
    boolean negatives = any(used, pair.positives(), pair.size());
    if (formulation.type().isClassifier() && !(positives && negatives)) {
      return new DecisionFit.Constant(Boolean.compare(positives, negatives));
    }
    return solver.pose(this, pair, used, cost, role);
  }

  private static boolean any(boolean[] used, int from, int to) {
    for (int slot = from; slot < to; slot++) {
      if (used[slot]) {
        return true;
      }
    }
    return false;
  }

  Outcome run(Iteration method) {
    part++;
    return driver.run(method, part - 1, part);
  }

  /** Records one check for so many problems that were solved without the driver. */
  void note(Measurement measurement, int problems) {
    part += problems;
    driver.note(measurement, part - 1);
  }

  void count(Outcome outcome, FitRole role) {
    if (role != FitRole.CALIBRATION) {
      summary.total.add(outcome);
    } else if (outcome.status() != Status.CONVERGED) {
      summary.total.addStatus(outcome);
    }
  }

  /** Returns whether the deadline has come, so that no more problems should be posed. */
  boolean isPastDeadline() {
    return summary.isPastDeadline();
  }
}
