package org.fenchel.spark.internal.training;

import org.fenchel.spark.internal.rows.ColumnMoments;

/** The columns as the methods see them: each less its shift, and the constant one as ones. */
final class ColumnSpreads {
  /** The mean of a column if it is centred, else 0. */
  final double[] shifts;

  /** The mean square of each shifted column. */
  final double[] squares;

  private final double inverseConstant;
  private final boolean freeIntercept;

  ColumnSpreads(Objective objective, ColumnMoments moments) {
    int last = objective.length() - 1;
    freeIntercept = objective.freeIntercept();
    inverseConstant = objective.constant() > 0 ? 1 / objective.constant() : 0;
    // Centring moves the constant column's weight, which an absolute value on it does not allow.
    boolean centred = freeIntercept || (inverseConstant > 0 && objective.isSmooth());
    shifts = new double[last + 1];
    squares = new double[last + 1];
    for (int j = 0; j < last; j++) {
      shifts[j] = centred ? moments.mean(j) : 0;
      squares[j] = moments.variance(j) + (centred ? 0 : moments.mean(j) * moments.mean(j));
    }
    squares[last] = inverseConstant > 0 ? 1 : 0;
  }

  /** Returns how the constant column's weight moves with the weight of a shifted column. */
  double onConstant(int column) {
    return inverseConstant * (column == shifts.length - 1 ? 1 : -shifts[column]);
  }

  /** Returns whether a column's weight is best left at 0, since it can explain nothing. */
  boolean isIdle(int column) {
    return squares[column] == 0 && (shifts[column] == 0 || freeIntercept);
  }
}
