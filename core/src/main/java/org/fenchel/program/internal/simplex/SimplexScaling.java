package org.fenchel.program.internal.simplex;

import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;

/** Units in which the entries, the typical cost and the typical side are about 1. */
final class SimplexScaling {
  private static final int GEOMETRIC_PASSES = 4;
  private static final int RUIZ_PASSES = 2;

  /** Values up to this many times the smallest are taken to be meant as they stand. */
  private static final double SPREAD = 1e4;

  private SimplexScaling() {}

  static Equilibration of(ProblemData form) {
    Equilibration units = new Equilibration(form).geometric(GEOMETRIC_PASSES).ruiz(RUIZ_PASSES);
    ProblemData even = units.form();
    double forced =
        Math.max(forced(even.rowLower(), even.rowUpper()), forced(even.lower(), even.upper()));
    double side = typical(forced, even.rowLower(), even.rowUpper(), even.lower(), even.upper());
    double cost = typical(0, even.c());
    return units.variablesTimes(1 / side).objectiveTimes(1 / (side * cost)).inPowersOfTwo();
  }

  /** Returns the greatest distance from zero that a side forces on its row or variable. */
  private static double forced(double[] lower, double[] upper) {
    double forced = 0;
    for (int i = 0; i < lower.length; i++) {
      forced = Math.max(forced, Math.max(lower[i], -upper[i]));
    }
    return forced;
  }

  /**
   * Returns the lower quartile of the sizes, to a power of two. Most bounds may be huge and stand
   * for "none", and most costs may be penalties, so it is held down to a size that is surely meant.
   */
  private static double typical(double meant, double[]... arrays) {
    int[] counts = new int[Double.MAX_EXPONENT - Double.MIN_EXPONENT + 1];
    int total = 0;
    double smallest = Double.POSITIVE_INFINITY;
    for (double[] values : arrays) {
      for (double value : values) {
        double size = Math.abs(value);
        if (size > 1e-100 && size < 1e100) {
          counts[Math.getExponent(size) - Double.MIN_EXPONENT]++;
          total++;
          smallest = Math.min(smallest, size);
        }
      }
    }
    double most = Math.max(Math.max(1, meant), SPREAD * smallest);
    int seen = 0;
    for (int k = 0; k < counts.length; k++) {
      seen += counts[k];
      if (seen > total / 4) {
        return Math.min(most, Math.scalb(1.0, k + Double.MIN_EXPONENT));
      }
    }
    return 1;
  }
}
