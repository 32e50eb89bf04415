package org.fenchel.svm.internal.train;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.SmallPairs;
import org.jspecify.annotations.Nullable;

/**
 * A decision function of two small classes. It takes microseconds, far less than the driver's
 * checks would, so it tests the stop rule itself. If that is not soon met, or the deadline has
 * come, the working-set method takes over.
 */
final class SmallFit implements DecisionFit {
  /** Each try aims at a tenth of the violation of the one before. */
  private static final int TRIES = 4;

  private static final int PAIRS_PER_POLL = 64;

  private final DecisionFitter fitter;
  private final SmallPairs small;
  private final boolean convex;
  private final Fallback general;
  private ClassPair pair;
  private boolean[] used = new boolean[0];
  private FitRole role = FitRole.MODEL;
  private @Nullable DecisionFit successor;
  private double cost;
  private double scale = 1;

  /** Poses the problem for the working-set method. */
  interface Fallback {
    DecisionFit pose(
        DecisionFitter fitter, ClassPair pair, boolean[] used, double cost, FitRole role);
  }

  /** The sums over the small problems of one block. */
  static final class Totals {
    private long tried;
    private int solved;
    private long counted;
    private double objective;
    private double bound;
    private double magnitude;
    private double violation;
    private double gap;
    private boolean bounded;

    /** Adds them to the block's summary as one problem, with an iteration for each. */
    void addTo(DecisionFitter fitter) {
      fitter.driver.count(solved);
      if (counted == 0) {
        return;
      }
      OptionalDouble least =
          bounded
              ? OptionalDouble.of(bound - Rounding.allowance(magnitude, counted))
              : OptionalDouble.empty();
      Measurement sum = new Measurement(objective, least, 0, OptionalDouble.of(violation), false);
      StopCriteria criteria = fitter.criteria;
      double threshold = criteria.tolerance().orElse(criteria.epsilon());
      StopReason reason =
          criteria.tolerance().isPresent() && bounded
              ? new StopReason("gap", gap, threshold)
              : new StopReason("residual", violation, threshold);
      fitter.note(sum, solved);
      fitter.summary.total.add(new Outcome(Status.CONVERGED, List.of(reason), sum));
    }
  }

  SmallFit(
      DecisionFitter fitter, SmallPairs small, boolean convex, Fallback general, ClassPair first) {
    this.fitter = fitter;
    this.small = small;
    this.convex = convex;
    this.general = general;
    pair = first;
  }

  /** Becomes the block's next problem, so that half a million pairs leave little garbage. */
  SmallFit pose(ClassPair next, boolean[] slots, double nextCost, FitRole nextRole) {
    pair = next;
    used = slots;
    cost = nextCost;
    role = nextRole;
    successor = null;
    return this;
  }

  @Override
  public void raiseCost(double larger) {
    cost = larger;
    if (successor != null) {
      successor.raiseCost(larger);
    }
  }

  @Override
  public void solve() {
    Totals totals = fitter.smallTotals;
    if (successor == null) {
      boolean due = totals.tried++ % PAIRS_PER_POLL == 0 && fitter.driver.deadline().isDue();
      if (!due && converges()) {
        count(totals);
        return;
      }
      successor = general.pose(fitter, pair, used, cost, role);
    }
    successor.solve();
  }

  private boolean converges() {
    StopCriteria criteria = fitter.criteria;
    fitter.formulation.pose(pair, used, cost, small.dual());
    small.begin(pair);
    double aim = criteria.tolerance().orElse(criteria.epsilon());
    for (int attempt = 0; attempt < TRIES; attempt++, aim /= 10) {
      small.improve(aim);
      if (meets(criteria)) {
        return fitter.formulation.type() != SvmType.NU_SVC || scaleByMargin();
      }
    }
    return false;
  }

  private boolean meets(StopCriteria criteria) {
    if (criteria.tolerance().isPresent()) {
      return (convex ? gap() : small.violation()) <= criteria.tolerance().getAsDouble();
    }
    return small.violation() <= criteria.epsilon()
        && (!convex || gap() <= ResidualAndGapRule.LIMIT);
  }

  private double gap() {
    return (small.objective() - small.bound())
        / Math.max(Math.abs(small.objective()), Math.abs(small.bound()));
  }

  private boolean scaleByMargin() {
    scale = 1 / small.margin();
    return small.margin() > small.violation() && DualFit.isScalable(small.margin());
  }

  private void count(Totals totals) {
    totals.solved++;
    if (role != FitRole.CALIBRATION) {
      totals.counted++;
      totals.objective += scale * scale * small.objective();
      totals.bound += scale * scale * small.bound();
      totals.magnitude += scale * scale * Math.abs(small.bound());
      totals.violation = Math.max(totals.violation, small.violation());
      totals.gap = Math.max(totals.gap, gap());
      totals.bounded = convex && fitter.criteria.certifies(role);
    }
  }

  @Override
  public double bias() {
    return successor != null ? successor.bias() : scale * small.bias();
  }

  @Override
  public double coefficient(int slot) {
    return successor != null ? successor.coefficient(slot) : scale * small.coefficient(slot);
  }

  @Override
  public double decision(int slot) {
    return successor != null ? successor.decision(slot) : scale * small.score(slot) + bias();
  }

  @Override
  public void close() {
    if (successor != null) {
      successor.close();
    }
  }
}
