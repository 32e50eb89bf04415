package org.fenchel.program.internal.simplex;

/** The bounds that a stage of the method works with, in place of the program's own. */
enum WorkingBounds {
  /** The program's own. */
  TRUE,

  /**
   * Without those so far out that they probably stand for "none". A variable that rested on one
   * would drown the others in rounding error.
   */
  NEAR,

  /**
   * Small boxes round zero, on the sides where a variable has no bound. The objective is then minus
   * the sum of the dual infeasibilities, so an optimal basis is dual feasible if any is.
   */
  PHASE_ONE;

  static final double FAR = 1e8;

  /** A wide box draws a free variable into the basis, where it belongs. */
  private static final double FREE = 1000;

  /** Gives the tableau these bounds, and puts its nonbasic variables on them. */
  void impose(Tableau tableau) {
    for (int j = 0; j < tableau.form.variables; j++) {
      double lower = tableau.form.lower[j];
      double upper = tableau.form.upper[j];
      boolean openBelow = lower < -FAR && lower != upper;
      boolean openAbove = upper > FAR && lower != upper;
      if (this == NEAR) {
        lower = openBelow ? Double.NEGATIVE_INFINITY : lower;
        upper = openAbove ? Double.POSITIVE_INFINITY : upper;
      } else if (this == PHASE_ONE) {
        double width = openBelow && openAbove ? FREE : 1;
        lower = openBelow ? -width : 0;
        upper = openAbove ? width : 0;
      }
      tableau.lower[j] = lower;
      tableau.upper[j] = upper;
      VariableStatus place = tableau.places[j];
      boolean stays =
          switch (place) {
            case BASIC -> true;
            case LOWER -> Double.isFinite(lower);
            case UPPER -> Double.isFinite(upper);
            case ZERO -> lower < -FAR && upper > FAR;
          };
      if (!stays) {
        tableau.putNear(j, 0);
      } else if (place != VariableStatus.BASIC) {
        tableau.put(j, place);
      }
    }
  }
}
