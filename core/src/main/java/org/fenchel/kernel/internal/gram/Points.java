package org.fenchel.kernel.internal.gram;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Matrix;

/** Points as the rows of a matrix, with their squared Euclidean norms in the same precision. */
public record Points(Matrix matrix, Dense squaredNorms) {
  public Points {
    if (squaredNorms.length() != matrix.rows() || squaredNorms.precision() != matrix.precision()) {
      throw new IllegalArgumentException("The norms " + squaredNorms + " do not fit the points.");
    }
  }

  public int count() {
    return matrix.rows();
  }

  public Precision precision() {
    return matrix.precision();
  }
}
