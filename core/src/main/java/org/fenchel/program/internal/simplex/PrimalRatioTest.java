package org.fenchel.program.internal.simplex;

/**
 * Chooses the variable to leave in the primal method, by Harris's two passes. The first finds how
 * far the step could go if every bound gave way by the tolerance. The second takes the largest
 * pivot among the variables that reach their bounds by then.
 */
final class PrimalRatioTest {
  private final Tableau tableau;

  PrimalRatioTest(Tableau tableau) {
    this.tableau = tableau;
  }

  /**
   * Returns the position of the variable to leave, or {@code NONE} if none meets a bound.
   *
   * @param sign 1 if the entering variable rises, and −1 if it falls
   */
  int choose(double sign, double leastPivot) {
    double reach = Double.POSITIVE_INFINITY;
    for (int i = 0; i < tableau.column.length; i++) {
      if (size(i) > leastPivot) {
        reach = Math.min(reach, Math.max(0, room(i, sign) + tableau.primalTolerance) / size(i));
      }
    }
    int leaving = Tableau.NONE;
    double largest = leastPivot;
    for (int i = 0; i < tableau.column.length && Double.isFinite(reach); i++) {
      if (size(i) > largest && room(i, sign) / size(i) <= reach) {
        leaving = i;
        largest = size(i);
      }
    }
    return leaving;
  }

  /** Chooses by Bland's rule: the shortest step, and the lowest index among equals. */
  int chooseLowest(double sign, double leastPivot) {
    int leaving = Tableau.NONE;
    double shortest = Double.MAX_VALUE;
    for (int i = 0; i < tableau.column.length; i++) {
      if (size(i) > leastPivot) {
        double step = step(i, sign);
        boolean lower = leaving != Tableau.NONE && tableau.basic[i] < tableau.basic[leaving];
        if (step < shortest || (step == shortest && lower)) {
          leaving = i;
          shortest = step;
        }
      }
    }
    return leaving;
  }

  /** Returns how far the entering variable moves until position {@code i} meets its bound. */
  double step(int i, double sign) {
    if (i == Tableau.NONE) {
      return Double.POSITIVE_INFINITY;
    }
    double room = room(i, sign);
    return room <= Degeneracy.NO_MOVE * tableau.primalTolerance ? 0 : room / size(i);
  }

  /** Returns the bound that the variable at a position moves toward. */
  VariableStatus bound(int i, double sign) {
    return sign * tableau.column[i] > 0 ? VariableStatus.LOWER : VariableStatus.UPPER;
  }

  /** Returns the distance to that bound, which is negative if it is already passed. */
  double room(int i, double sign) {
    int j = tableau.basic[i];
    return bound(i, sign) == VariableStatus.LOWER
        ? tableau.x[j] - tableau.lower[j]
        : tableau.upper[j] - tableau.x[j];
  }

  private double size(int i) {
    return Math.abs(tableau.column[i]);
  }
}
