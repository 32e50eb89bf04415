package org.fenchel.program.internal.simplex;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;

/**
 * One basic variable for each row, the factors of their columns {@code B}, and the primal and dual
 * solutions that they determine. Those are refined with residuals of twice the precision, so what
 * looks like a violated bound is one.
 */
final class Basis {
  /** Veltkamp's constant, which splits a number into halves whose products are exact. */
  private static final double SPLITTER = 0x1p27 + 1;

  /** A value that refinement shrinks to this share was all rounding error. */
  private static final double CANCELLED = 1e-8;

  /** The variable at each position. A factorisation rearranges them. */
  final int[] variables;

  final SparseLu factors;

  private final ComputationalForm form;
  private final double[] correction;

  /** Starts from the slack variables. */
  Basis(ComputationalForm form) {
    this.form = form;
    variables = new int[form.rows];
    for (int i = 0; i < form.rows; i++) {
      variables[i] = form.structurals + i;
    }
    factors = new SparseLu(form.byColumn);
    correction = new double[form.rows];
  }

  /** Sets the basic entries of {@code x} from the others, so that {@code [A I]·x = 0}. */
  void complete(double[] x, boolean refine) {
    for (int j : variables) {
      x[j] = 0;
    }
    Arrays.fill(correction, 0);
    for (int j = 0; j < x.length; j++) {
      if (x[j] != 0) {
        form.addColumn(j, -x[j], correction);
      }
    }
    correctPrimal(x);
    if (refine) {
      for (int i = 0; i < form.rows; i++) {
        correction[i] = residual(-x[form.structurals + i], form.byRow, i, x);
      }
      correctPrimal(x);
    }
  }

  private void correctPrimal(double[] x) {
    factors.solve(correction, 0);
    for (int i = 0; i < form.rows; i++) {
      x[variables[i]] = corrected(x[variables[i]], correction[i]);
    }
  }

  /** Solves {@code Bᵀy = c_B}. The dual of a row whose slack is basic is exact. */
  void price(double[] cost, double[] y) {
    for (int i = 0; i < form.rows; i++) {
      y[i] = cost[variables[i]];
    }
    factors.solveTransposed(y, 0);
    for (int i = 0; i < form.rows; i++) {
      correction[i] = residual(cost[variables[i]], form.byColumn, variables[i], y);
    }
    factors.solveTransposed(correction, 0);
    for (int i = 0; i < form.rows; i++) {
      y[i] = corrected(y[i], correction[i]);
    }
    for (int j : variables) {
      if (j >= form.structurals) {
        y[j - form.structurals] = cost[j];
      }
    }
  }

  private static double corrected(double value, double change) {
    return Math.abs(value + change) <= CANCELLED * Math.abs(change) ? 0 : value + change;
  }

  /** Returns {@code target − lineᵀx}, carrying the rounding error of every product and sum. */
  private static double residual(double target, SparseMatrix matrix, int line, double[] x) {
    double sum = target;
    double error = 0;
    for (int k = matrix.rowStarts()[line]; k < matrix.rowStarts()[line + 1]; k++) {
      double b = x[matrix.columnIndices()[k]];
      if (b != 0) {
        double a = -matrix.values()[k];
        double product = a * b;
        double next = sum + product;
        double added = next - sum;
        error += (sum - (next - added)) + (product - added) + productError(a, b);
        sum = next;
      }
    }
    return Double.isFinite(error) ? sum + error : sum;
  }

  /** Dekker's product. {@code Math.fma} would do, but is very slow where the processor has none. */
  private static double productError(double a, double b) {
    double aHigh = SPLITTER * a - (SPLITTER * a - a);
    double bHigh = SPLITTER * b - (SPLITTER * b - b);
    double aLow = a - aHigh;
    double bLow = b - bHigh;
    return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
  }
}
