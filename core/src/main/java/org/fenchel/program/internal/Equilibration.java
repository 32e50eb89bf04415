package org.fenchel.program.internal;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;

/**
 * A change of units, {@code Ã = R·A·C} and {@code x = C·x̃}, with the objective multiplied by a
 * number. Its steps refine it in place, and {@link #form} then gives the scaled program.
 */
public final class Equilibration {
  /**
   * An entry below this share of the largest beside it is most likely a zero with rounding error.
   */
  static final double NEGLIGIBLE = 1e-11;

  /** About how many operations a pass takes for each entry, its wait for memory included. */
  public static final long PER_ENTRY = 16;

  private final ProblemData original;
  private final double[] rows;
  private final double[] columns;
  private double objective = 1;

  public Equilibration(ProblemData original) {
    this.original = original;
    this.rows = ProblemData.filled(original.rows(), 1);
    this.columns = ProblemData.filled(original.columns(), 1);
  }

  /** Ruiz's passes, which take the largest entry of each row of {@code [Q Aᵀ; A 0]} toward 1. */
  public Equilibration ruiz(int passes) {
    for (int pass = 0; pass < passes; pass++) {
      divideByRootsOfNorms(false);
    }
    return this;
  }

  /** Pock and Chambolle's step, after which {@code ‖Ã‖₂ ≤ 1}. */
  public Equilibration pockChambolle() {
    divideByRootsOfNorms(true);
    return this;
  }

  private void divideByRootsOfNorms(boolean sums) {
    double[] rowNorms = new double[rows.length];
    double[] columnNorms = new double[columns.length];
    gather(original.a(), rows, 1, sums, rowNorms, columnNorms);
    gather(original.q(), columns, objective, sums, new double[columns.length], columnNorms);
    for (int i = 0; i < rows.length; i++) {
      rows[i] /= rowNorms[i] > 0 ? Math.sqrt(rowNorms[i]) : 1;
    }
    for (int j = 0; j < columns.length; j++) {
      columns[j] /= columnNorms[j] > 0 ? Math.sqrt(columnNorms[j]) : 1;
    }
  }

  private void gather(
      SparseMatrix matrix,
      double[] left,
      double factor,
      boolean sums,
      double[] rowNorms,
      double[] columnNorms) {
    int[] starts = matrix.rowStarts();
    int[] indices = matrix.columnIndices();
    double[] values = matrix.values();
    for (int i = 0; i < left.length; i++) {
      double norm = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        int j = indices[k];
        double size = Math.abs(factor * left[i] * values[k] * columns[j]);
        norm = sums ? norm + size : Math.max(norm, size);
        columnNorms[j] = sums ? columnNorms[j] + size : Math.max(columnNorms[j], size);
      }
      rowNorms[i] = norm;
    }
    Deadline.poll(PER_ENTRY * matrix.entries());
  }

  /** Passes that take the geometric mean of each row's and column's extreme entries toward 1. */
  public Equilibration geometric(int passes) {
    SparseMatrix transpose = original.a().transpose();
    for (int pass = 0; pass < passes; pass++) {
      centre(original.a(), rows, columns);
      centre(transpose, columns, rows);
    }
    return this;
  }

  private static void centre(SparseMatrix matrix, double[] left, double[] right) {
    int[] starts = matrix.rowStarts();
    for (int i = 0; i < left.length; i++) {
      double most = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        most = Math.max(most, Math.abs(matrix.values()[k] * right[matrix.columnIndices()[k]]));
      }
      double least = most;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        double size = Math.abs(matrix.values()[k] * right[matrix.columnIndices()[k]]);
        least = size > NEGLIGIBLE * most ? Math.min(least, size) : least;
      }
      left[i] = most > NEGLIGIBLE ? 1 / (Math.sqrt(least) * Math.sqrt(most)) : left[i];
    }
    Deadline.poll(PER_ENTRY * matrix.entries());
  }

  /** Multiplies the objective, and with it the dual variables. */
  public Equilibration objectiveTimes(double factor) {
    objective *= factor;
    return this;
  }

  /** Multiplies the scaled variables, limits and bounds, and leaves {@code Ã} as it is. */
  public Equilibration variablesTimes(double factor) {
    for (int i = 0; i < rows.length; i++) {
      rows[i] *= factor;
    }
    for (int j = 0; j < columns.length; j++) {
      columns[j] /= factor;
    }
    return this;
  }

  /** Rounds every factor to a power of two, so that scaling changes no digit. */
  public Equilibration inPowersOfTwo() {
    for (int i = 0; i < rows.length; i++) {
      rows[i] = powerOfTwo(rows[i]);
    }
    for (int j = 0; j < columns.length; j++) {
      columns[j] = powerOfTwo(columns[j]);
    }
    objective = powerOfTwo(objective);
    return this;
  }

  private static double powerOfTwo(double factor) {
    return Math.scalb(1.0, Math.getExponent(factor * Math.sqrt(2)));
  }

  /** Returns the program in the new units. */
  public ProblemData form() {
    return new ProblemData(
        scaled(original.q(), columns, objective),
        ProblemData.times(objective, product(original.c(), columns)),
        objective * original.constant(),
        scaled(original.a(), rows, 1),
        product(original.rowLower(), rows),
        product(original.rowUpper(), rows),
        quotient(original.lower(), columns),
        quotient(original.upper(), columns));
  }

  /** Returns a scaled point or ray in the original units. */
  public double[] primal(double[] x) {
    return product(x, columns);
  }

  /** Returns scaled dual variables in the original units. */
  public double[] dual(double[] y) {
    return ProblemData.times(1 / objective, product(y, rows));
  }

  /** Returns the diagonal of {@code R}, not a copy. */
  public double[] rows() {
    return rows;
  }

  /** Returns the diagonal of {@code C}, not a copy. */
  public double[] columns() {
    return columns;
  }

  /** Returns what the objective was multiplied by. */
  public double objective() {
    return objective;
  }

  private SparseMatrix scaled(SparseMatrix matrix, double[] left, double factor) {
    int[] starts = matrix.rowStarts();
    int[] indices = matrix.columnIndices();
    double[] values = new double[indices.length];
    for (int i = 0; i < left.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        values[k] = factor * (left[i] * columns[indices[k]]) * matrix.values()[k];
      }
    }
    Deadline.poll(PER_ENTRY * matrix.entries());
    return SparseMatrix.wrap(matrix.columns(), starts, indices, values);
  }

  private static double[] product(double[] values, double[] factors) {
    double[] product = new double[factors.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = values[i] * factors[i];
    }
    return product;
  }

  private static double[] quotient(double[] values, double[] factors) {
    double[] quotient = new double[factors.length];
    for (int i = 0; i < quotient.length; i++) {
      quotient[i] = values[i] / factors[i];
    }
    return quotient;
  }
}
