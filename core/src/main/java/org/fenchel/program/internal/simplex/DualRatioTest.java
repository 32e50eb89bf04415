package org.fenchel.program.internal.simplex;

import java.util.Arrays;

/**
 * Chooses the variable to enter in the dual method, with bound flips and Harris's tolerance.
 *
 * <p>Along the step, the dual objective rises at a slope that starts as the leaving variable's
 * violation. Each reduced cost that changes sign sends its variable to the other bound, which
 * lowers the slope, and the step ends where none is left. Breakpoints that lie within the tolerance
 * of each other are passed as a group, and a group offers its largest pivot.
 */
final class DualRatioTest {
  /** A shorter step is better than a pivot below this share of the largest on the way. */
  private static final double STABLE = 0.1;

  private final Tableau tableau;
  private final Breakpoints breakpoints;
  private final int[] passed;
  private final double[] shift;
  private int flips;

  DualRatioTest(Tableau tableau) {
    this.tableau = tableau;
    breakpoints = new Breakpoints(tableau.form.variables);
    passed = new int[tableau.form.variables];
    shift = new double[tableau.form.rows];
  }

  /** Returns the variable to enter, or {@code NONE} if the slope never runs out. */
  int choose(double violation, double leastPivot) {
    double sign = Math.signum(violation);
    double slope = Math.abs(violation);
    gather(sign, slope, leastPivot);
    double largest = 0;
    int entering = Tableau.NONE;
    int count = 0;
    while (slope > 0 && !breakpoints.isEmpty()) {
      int first = count;
      int best = Tableau.NONE;
      double reach = Double.POSITIVE_INFINITY;
      do {
        int j = breakpoints.removeNearest();
        passed[count++] = j;
        reach = Math.min(reach, reach(j, sign));
        slope -= size(j) * range(j);
        best = best == Tableau.NONE || size(j) > size(best) ? j : best;
      } while (!breakpoints.isEmpty() && breakpoints.nearestStep() <= reach);
      largest = Math.max(largest, size(best));
      if (size(best) >= STABLE * Math.min(1, largest)) {
        entering = best;
        flips = first;
      }
    }
    return slope > tableau.primalTolerance ? Tableau.NONE : entering;
  }

  /** Collects the breakpoints, but for those beyond one that is sure to end the step. */
  private void gather(double sign, double slope, double leastPivot) {
    double end = Double.POSITIVE_INFINITY;
    int count = 0;
    for (int k = 0; k < tableau.rowSize; k++) {
      int j = tableau.rowVariables[k];
      if (step(j, sign) <= end && blocks(j, sign, leastPivot)) {
        passed[count++] = j;
        end = size(j) * range(j) >= slope ? Math.min(end, reach(j, sign)) : end;
      }
    }
    breakpoints.clear();
    for (int k = 0; k < count; k++) {
      if (step(passed[k], sign) <= end) {
        breakpoints.add(passed[k], step(passed[k], sign));
      }
    }
  }

  /** Chooses by Bland's rule: the shortest step, the lowest index among equals, and no flips. */
  int chooseLowest(double violation, double leastPivot) {
    double sign = Math.signum(violation);
    int entering = Tableau.NONE;
    double shortest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < tableau.rowSize; k++) {
      int j = tableau.rowVariables[k];
      double step = isDegenerate(j, sign) ? 0 : step(j, sign);
      if (blocks(j, sign, leastPivot) && (step < shortest || (step == shortest && j < entering))) {
        entering = j;
        shortest = step;
      }
    }
    flips = 0;
    return entering;
  }

  /** Returns whether the step to a variable's breakpoint is none, or would go backwards. */
  boolean isDegenerate(int j, double sign) {
    return step(j, sign) * size(j) <= Degeneracy.NO_MOVE * tableau.dualTolerance;
  }

  /** Flips the variables whose breakpoints the chosen step passes. The basic variables follow. */
  void flipPassed() {
    if (flips > 0) {
      Arrays.fill(shift, 0);
      for (int k = 0; k < flips; k++) {
        int j = passed[k];
        double before = tableau.x[j];
        tableau.flip(j);
        tableau.form.addColumn(j, tableau.x[j] - before, shift);
      }
      tableau.basis.factors.solve(shift, 0);
      tableau.moveBasics(1, shift);
    }
  }

  private boolean blocks(int j, double sign, double leastPivot) {
    VariableStatus stuck = sign * tableau.row[j] > 0 ? VariableStatus.UPPER : VariableStatus.LOWER;
    return size(j) > leastPivot && tableau.places[j] != stuck;
  }

  private double step(int j, double sign) {
    return tableau.d[j] / (sign * tableau.row[j]);
  }

  /** Returns the step at which a reduced cost has the wrong sign by the whole tolerance. */
  private double reach(int j, double sign) {
    return Math.max(0, step(j, sign) + tableau.dualTolerance / size(j));
  }

  private double size(int j) {
    return Math.abs(tableau.row[j]);
  }

  private double range(int j) {
    return tableau.places[j] == VariableStatus.ZERO
        ? Double.POSITIVE_INFINITY
        : tableau.upper[j] - tableau.lower[j];
  }
}
