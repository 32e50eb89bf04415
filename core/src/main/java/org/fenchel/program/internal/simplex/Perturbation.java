package org.fenchel.program.internal.simplex;

/**
 * Small changes to a tableau's costs or bounds. They break the ties of a degenerate vertex, and
 * absorb what rounding has made infeasible. The next stage starts from the true data again.
 */
final class Perturbation {
  /** The size of a perturbation, in tolerances. */
  private static final double SIZE = 5;

  /** A flip moves the point a long way, which a tiny reduced cost does not justify. */
  private static final double WORTH_A_FLIP = 1e-7;

  private final Tableau tableau;
  private long state = 1;

  Perturbation(Tableau tableau) {
    this.tableau = tableau;
  }

  /** Makes every nonbasic variable a little less attractive. */
  void perturbCosts() {
    for (int j = 0; j < tableau.d.length; j++) {
      if (tableau.lower[j] != tableau.upper[j]) {
        double margin = SIZE * draw() * tableau.dualTolerance * (1 + Math.abs(tableau.cost[j]));
        tableau.shiftCost(j, tableau.d[j] + inwards(j) * margin);
      }
    }
  }

  /** Moves the bounds of every basic variable a little outwards. */
  void perturbBounds() {
    for (int j : tableau.basic) {
      if (tableau.lower[j] != tableau.upper[j]) {
        double margin = SIZE * draw() * tableau.primalTolerance * (1 + Math.abs(tableau.x[j]));
        tableau.lower[j] -= margin;
        tableau.upper[j] += margin;
      }
    }
  }

  /** Makes the basis dual feasible: by a flip where there is another bound, or else by a shift. */
  void makeDualFeasible() {
    boolean flipped = false;
    for (int j = 0; j < tableau.d.length; j++) {
      if (tableau.descent(j) > tableau.dualTolerance) {
        boolean boxed =
            tableau.places[j] != VariableStatus.ZERO
                && tableau.upper[j] - tableau.lower[j] < WorkingBounds.FAR;
        if (boxed && tableau.descent(j) > WORTH_A_FLIP) {
          tableau.flip(j);
          flipped = true;
        } else {
          tableau.shiftCost(j, inwards(j) * draw() * tableau.dualTolerance);
        }
      }
    }
    if (flipped) {
      tableau.basis.complete(tableau.x, true);
    }
  }

  /** Makes the basis primal feasible, by shifting the bounds that it violates. */
  void makePrimalFeasible() {
    for (int j : tableau.basic) {
      if (Math.abs(tableau.violation(j)) > tableau.primalTolerance) {
        admit(j);
      }
    }
  }

  /** Shifts a bound so that a variable's value is within it. */
  void admit(int j) {
    double margin = draw() * tableau.primalTolerance;
    if (tableau.violation(j) > 0) {
      tableau.upper[j] = tableau.x[j] + margin;
    } else {
      tableau.lower[j] = tableau.x[j] - margin;
    }
  }

  /** Moves the bound that a variable has passed to its value. A fixed variable stays fixed. */
  void moveBoundToValue(int j) {
    boolean fixed = tableau.lower[j] == tableau.upper[j];
    tableau.lower[j] = fixed ? tableau.x[j] : Math.min(tableau.lower[j], tableau.x[j]);
    tableau.upper[j] = fixed ? tableau.x[j] : Math.max(tableau.upper[j], tableau.x[j]);
  }

  private int inwards(int j) {
    return tableau.places[j] == VariableStatus.LOWER
        ? 1
        : tableau.places[j] == VariableStatus.UPPER ? -1 : 0;
  }

  /** Returns the next of a fixed sequence of numbers in {@code [1, 2)}, so that solves repeat. */
  private double draw() {
    state = state * 6364136223846793005L + 1442695040888963407L;
    return 1 + (state >>> 11) * 0x1p-53;
  }
}
