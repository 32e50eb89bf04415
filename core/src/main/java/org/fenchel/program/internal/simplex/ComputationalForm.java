package org.fenchel.program.internal.simplex;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;

/**
 * A linear program as the method sees it: {@code min cᵀx} over {@code [A I]·x = 0} and {@code lower
 * ≤ x ≤ upper}. Each row has a slack variable, minus its activity, so limits are bounds like any
 * other. It is scaled by powers of two, which changes no digit.
 */
final class ComputationalForm {
  private static final double ROUNDING = 0x1p-50;

  final int rows;
  final int structurals;
  final int variables;
  final double[] cost;
  final double[] lower;
  final double[] upper;
  final Equilibration units;

  /** {@code A}, by row. */
  final SparseMatrix byRow;

  /** The transpose of {@code [A I]}. */
  final SparseMatrix byColumn;

  ComputationalForm(ProblemData original, Equilibration units) {
    ProblemData form = units.form();
    this.units = units;
    rows = original.rows();
    structurals = original.columns();
    variables = structurals + rows;
    cost = Arrays.copyOf(form.c(), variables);
    lower = Arrays.copyOf(form.lower(), variables);
    upper = Arrays.copyOf(form.upper(), variables);
    for (int i = 0; i < rows; i++) {
      lower[structurals + i] = -form.rowUpper()[i];
      upper[structurals + i] = -form.rowLower()[i];
    }
    byRow = form.a();
    byColumn = aboveIdentity(byRow.transpose());
  }

  private static SparseMatrix aboveIdentity(SparseMatrix matrix) {
    int size = matrix.columns();
    int entries = matrix.entries();
    int[] starts = Arrays.copyOf(matrix.rowStarts(), matrix.rows() + size + 1);
    int[] indices = Arrays.copyOf(matrix.columnIndices(), entries + size);
    double[] values = Arrays.copyOf(matrix.values(), entries + size);
    for (int i = 0; i < size; i++) {
      starts[matrix.rows() + i + 1] = entries + i + 1;
      indices[entries + i] = i;
      values[entries + i] = 1;
    }
    return SparseMatrix.wrap(size, starts, indices, values);
  }

  /** Returns {@code cost − aⱼᵀy}, or 0 if that is within the rounding error of its terms. */
  double reducedCost(int j, double cost, double[] y) {
    double sum = cost;
    double size = Math.abs(cost);
    for (int k = byColumn.rowStarts()[j]; k < byColumn.rowStarts()[j + 1]; k++) {
      double term = byColumn.values()[k] * y[byColumn.columnIndices()[k]];
      sum -= term;
      size += Math.abs(term);
    }
    return Math.abs(sum) <= ROUNDING * size ? 0 : sum;
  }

  /** {@code sum += factor·aⱼ}. */
  void addColumn(int j, double factor, double[] sum) {
    add(byColumn, j, factor, sum);
  }

  /** Adds a multiple of row {@code i} of {@code [A I]}. */
  void addRow(int i, double factor, double[] sum) {
    add(byRow, i, factor, sum);
    sum[structurals + i] += factor;
  }

  private static void add(SparseMatrix matrix, int line, double factor, double[] sum) {
    int[] indices = matrix.columnIndices();
    double[] values = matrix.values();
    for (int k = matrix.rowStarts()[line], end = matrix.rowStarts()[line + 1]; k < end; k++) {
      sum[indices[k]] += factor * values[k];
    }
  }
}
