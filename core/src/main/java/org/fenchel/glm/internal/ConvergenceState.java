package org.fenchel.glm.internal;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;

/** How far one independent problem has come, and whether it needs more steps. */
public final class ConvergenceState {
  /** After so many steps in a row without progress, it has stalled. */
  static final int PATIENCE = 60;

  static final StopReason NO_PROGRESS =
      new StopReason("steps without progress", PATIENCE, PATIENCE);

  private final Goal goal;
  private final WorkCounter workCounter;
  private double objective = Double.NaN;
  private double bound;
  private double residual;
  private double markedObjective = Double.POSITIVE_INFINITY;
  private double markedWidth = Double.POSITIVE_INFINITY;
  private double markedResidual = Double.POSITIVE_INFINITY;
  private double markedBound;
  private int idleSteps;
  private boolean estimate;

  /** The gap that must be reached as well as the residual. */
  private double widestGap = Double.POSITIVE_INFINITY;

  /**
   * The residual and the relative gap that are enough. Either is negative if none is.
   *
   * @param leastGap the least relative gap that bounds are meant to show
   */
  public record Goal(double residual, double gap, double leastGap) {}

  public ConvergenceState(Goal goal, WorkCounter workCounter) {
    this.goal = goal;
    this.workCounter = workCounter;
  }

  /**
   * Returns the sums of some problems' objectives and bounds, times a scale, and their worst
   * residual.
   */
  static Measurement sum(List<ConvergenceState> states, double scale) {
    double objective = 0;
    double bound = 0;
    double residual = 0;
    boolean estimate = false;
    for (ConvergenceState state : states) {
      objective += state.objective;
      bound += state.bound;
      estimate |= state.estimate;
      residual = Math.max(residual, state.residual);
    }
    bound -= states.size() > 1 ? Rounding.allowance(bound, states.size()) : 0;
    // A problem that there was no time to begin has no residual.
    boolean unknown = Double.isNaN(residual) && states.get(0).workCounter.isDue();
    return new Measurement(
        scale * objective,
        OptionalDouble.of(scale * bound),
        0,
        unknown ? OptionalDouble.empty() : OptionalDouble.of(residual),
        estimate);
  }

  /** Counts work on this problem, and returns whether there is time for more. */
  public boolean spend(long work) {
    return workCounter.spend(work);
  }

  /** Records the values at a new point. The best bound is kept, and 0 always is one. */
  public void report(double newObjective, double newBound, double newResidual) {
    objective = newObjective;
    bound = boundWith(newObjective, newBound);
    residual = newResidual;
    double width = objective - bound;
    if (objective < (1 - 1e-4) * markedObjective
        || bound > (1 + 1e-3) * markedBound
        || width < 0.99 * markedWidth
        || residual < 0.9 * markedResidual) {
      markedObjective = Math.min(markedObjective, objective);
      markedBound = Math.max(markedBound, bound);
      markedWidth = Math.min(markedWidth, width);
      markedResidual = Math.min(markedResidual, residual);
      idleSteps = 0;
    } else {
      idleSteps++;
    }
  }

  /** Says whether the reports to come are estimates. A bound that was one is dropped. */
  public void expectEstimates(boolean expected) {
    bound = estimate ? 0 : bound;
    estimate = expected;
  }

  /** Records a point that needs no multipliers, such as the origin of a problem never begun. */
  public void leaveAt(double value) {
    expectEstimates(false);
    objective = value;
    residual = Double.NaN;
  }

  /** Takes a bound from a dual point other than that of the last report. */
  public void raiseBound(double newBound) {
    bound = boundWith(objective, newBound);
  }

  /** Gives another method as many steps as the first had, from where that stopped. */
  void renewPatience() {
    expectEstimates(false);
    idleSteps = 0;
  }

  /** Notes that more steps would be of no use. */
  public void giveUp() {
    idleSteps = PATIENCE;
  }

  /** Asks for a gap as well as the residual. */
  void requireGap(double gap) {
    widestGap = gap;
  }

  boolean isEstimate() {
    return estimate;
  }

  /** Returns the relative gap that {@link #report} would leave. */
  public double gapWith(double newObjective, double newBound) {
    return newObjective == 0 ? 0 : 1 - boundWith(newObjective, newBound) / newObjective;
  }

  private double boundWith(double newObjective, double newBound) {
    double best = newBound > bound ? newBound : bound;
    return estimate ? Math.min(newObjective, best) : best;
  }

  /** Returns the residual that a step should aim for, which is 0 if the goal is another. */
  public double targetResidual() {
    return meetsResidual() ? residual / 4 : Math.max(0, goal.residual);
  }

  public double leastGap() {
    return goal.leastGap;
  }

  public double objective() {
    return objective;
  }

  public double bound() {
    return bound;
  }

  public double residual() {
    return residual;
  }

  public double gap() {
    return gapWith(objective, bound);
  }

  boolean meetsResidual() {
    return residual <= goal.residual;
  }

  public boolean needsSteps() {
    boolean met =
        (meetsResidual() && gap() <= widestGap)
            || (goal.gap >= 0 && objective - bound <= goal.gap * objective);
    return !met && idleSteps < PATIENCE;
  }
}
