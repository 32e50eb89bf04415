package org.fenchel.program.internal.simplex;

import java.util.Arrays;

/**
 * Harris's Devex pricing. The variable to enter is the one whose reduced cost is largest relative
 * to an estimate of its edge's length, measured in the variables of a reference set.
 */
class Devex {
  /** The reference set is renewed when an estimate is this many times too large. */
  private static final double DRIFT = 9;

  private final Tableau tableau;
  private final double[] weights;
  private final boolean[] reference;

  Devex(Tableau tableau) {
    this.tableau = tableau;
    weights = new double[tableau.form.variables];
    reference = new boolean[weights.length];
    renew();
  }

  private void renew() {
    Arrays.fill(weights, 1);
    for (int j = 0; j < weights.length; j++) {
      reference[j] = tableau.places[j] != VariableStatus.BASIC;
    }
  }

  /** Returns the variable to enter, or {@code NONE} if none would lower the objective. */
  int choose() {
    int best = Tableau.NONE;
    double bestMerit = 0;
    for (int j = 0; j < weights.length; j++) {
      double descent = tableau.descent(j);
      if (descent > tableau.dualTolerance
          && (best == Tableau.NONE || descent * descent > bestMerit * weights[j])) {
        best = j;
        bestMerit = descent * descent / weights[j];
      }
    }
    return best;
  }

  /** Chooses by Bland's rule. */
  int chooseLowest() {
    for (int j = 0; j < weights.length; j++) {
      if (tableau.descent(j) > tableau.dualTolerance) {
        return j;
      }
    }
    return Tableau.NONE;
  }

  /** Updates the squared lengths for a pivot that is about to be made. */
  void update(int r, int q) {
    double weight = reference[q] ? 1 : 0;
    for (int i = 0; i < tableau.column.length; i++) {
      if (tableau.column[i] != 0 && reference[tableau.basic[i]]) {
        weight += tableau.column[i] * tableau.column[i];
      }
    }
    if (weights[q] > DRIFT * Math.max(1, weight)) {
      renew();
      weight = 1;
    }
    double scaled = weight / (tableau.column[r] * tableau.column[r]);
    for (int k = 0; k < tableau.rowSize; k++) {
      int j = tableau.rowVariables[k];
      weights[j] = Math.max(weights[j], scaled * tableau.row[j] * tableau.row[j]);
    }
    weights[tableau.basic[r]] = Math.max(1, scaled);
  }
}
