package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.internal.Deadline;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;

/**
 * Scales rows and columns in turn so that the entries of each have a geometric mean of 1. That
 * minimises {@code Σ log²|aᵢⱼ|} (Curtis and Reid, 1972), and one stray small entry hardly moves it.
 */
final class GeometricMeans {
  private static final int PASSES = 8;

  private GeometricMeans() {}

  /** Returns a form's first units. */
  static Equilibration of(ProblemData form) {
    int[] starts = form.a().rowStarts();
    int[] indices = form.a().columnIndices();
    double[] logs = new double[indices.length];
    int[] counts = new int[form.columns()];
    for (int k = 0; k < logs.length; k++) {
      logs[k] = StrictMath.log(Math.abs(form.a().values()[k]));
      counts[indices[k]]++;
    }
    double[] rows = new double[form.rows()];
    double[] columns = new double[form.columns()];
    for (int pass = 0; pass < PASSES; pass++) {
      double[] sums = new double[columns.length];
      for (int i = 0; i < rows.length; i++) {
        double sum = 0;
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          sum += logs[k] + columns[indices[k]];
        }
        rows[i] = -sum / Math.max(1, starts[i + 1] - starts[i]);
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          sums[indices[k]] += logs[k] + rows[i];
        }
      }
      for (int j = 0; j < columns.length; j++) {
        columns[j] = -sums[j] / Math.max(1, counts[j]);
      }
      Deadline.poll(Equilibration.PER_ENTRY * logs.length);
    }
    Equilibration units = new Equilibration(form);
    exponentiate(rows, units.rows());
    exponentiate(columns, units.columns());
    return units;
  }

  private static void exponentiate(double[] logs, double[] factors) {
    for (int i = 0; i < logs.length; i++) {
      factors[i] = StrictMath.exp(logs[i]);
    }
  }
}
