package org.fenchel.program.internal;

import java.util.OptionalDouble;
import org.fenchel.linalg.internal.Rounding;

/**
 * Adds up a lower bound on a program's optimum. For any {@code x}, and {@code z = c + Qx − Aᵀy},
 * convexity gives {@code c₀ − ½xᵀQx + Σ yᵢ·limitᵢ + Σ min zⱼvⱼ}, each minimum over the bounds of
 * {@code vⱼ}. It is −∞ if a reduced cost points to a bound that is not there.
 */
final class LagrangianBound {
  private final ProblemData form;
  private final ResidualScales residualScales;
  private final int[] termCounts;
  private final double[] curvatures;

  LagrangianBound(ProblemData form, ResidualScales residualScales) {
    this.form = form;
    this.residualScales = residualScales;
    termCounts = new int[form.columns()];
    for (int j : form.a().columnIndices()) {
      termCounts[j]++;
    }
    curvatures = form.curvatures();
    for (int j = 0; j < termCounts.length; j++) {
      int entries = form.q().rowStarts()[j + 1] - form.q().rowStarts()[j];
      termCounts[j] += entries + 1;
      curvatures[j] = entries == 1 ? curvatures[j] : 0;
    }
  }

  /**
   * Returns the bound, less an allowance for rounding.
   *
   * @param y prices only limits that are there
   * @param z the reduced costs, with the sizes of their terms other than the cost
   * @param quadratic {@code ½xᵀQx}
   */
  OptionalDouble of(double[] x, double[] y, SparseProduct z, double quadratic) {
    double bound = form.constant() - quadratic;
    double magnitude = Math.abs(form.constant()) + Math.abs(quadratic);
    for (int i = 0; i < y.length; i++) {
      double term = y[i] == 0 ? 0 : y[i] * (y[i] > 0 ? form.rowLower()[i] : form.rowUpper()[i]);
      bound += term;
      magnitude += Math.abs(term);
    }
    double uncertainty = 0;
    for (int j = 0; j < x.length; j++) {
      double terms = Math.abs(form.c()[j]) + z.sizes[j];
      double error = Rounding.allowance(terms, termCounts[j]);
      double slope = z.sums[j];
      double move = (slope > 0 ? form.lower()[j] : form.upper()[j]) - x[j];
      double size = Math.abs(x[j]) + residualScales.leastValue(j);
      double fall = slope * move;
      if (Math.abs(slope)
          <= error + Rounding.allowance(residualScales.typicalCost(j), termCounts[j])) {
        // A reduced cost at the level of rounding counts as zero.
        move = size;
        fall = -Math.abs(slope) * size;
      } else if (curvatures[j] * Math.abs(move) > Math.abs(slope)) {
        // A variable that Q joins to no other stops at the bottom of its own parabola.
        move = slope / curvatures[j];
        fall = -0.5 * slope * move;
      }
      bound += slope * x[j] + fall;
      magnitude += Math.abs(slope * x[j]) + Math.abs(fall);
      uncertainty += error * (Math.abs(x[j]) + Math.abs(move));
    }
    bound -= uncertainty + Rounding.allowance(magnitude, (long) x.length + y.length);
    return Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty();
  }
}
