package org.fenchel.kernel.contract;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;

/** Matrices given by a formula, in {@code f64} on a workspace. */
final class Formulas {
  interface Entry {
    double at(int row, int column);
  }

  private Formulas() {}

  static Dense matrix(Workspace workspace, int rows, int columns, Entry entry) {
    double[] values = new double[rows * columns];
    Arrays.setAll(values, index -> entry.at(index / columns, index % columns));
    return workspace.place(Dense.wrap(values, Shape.of(rows, columns)), Precision.F64);
  }

  static Dense zeros(Workspace workspace, int... extents) {
    return workspace.zeros(Shape.of(extents), Precision.F64);
  }

  static double secondDifference(int i, int j) {
    if (i == j) {
      return 2;
    }
    return Math.abs(i - j) == 1 ? -1 : 0;
  }

  /** Returns an entry of Sylvester's Hadamard matrix, whose columns are orthogonal. */
  static double hadamard(int i, int j) {
    return Integer.bitCount(i & j) % 2 == 0 ? 1 : -1;
  }

  static double binomial(int n, int k) {
    double value = 1;
    for (int i = 0; i < k; i++) {
      value = value * (n - i) / (i + 1);
    }
    return Math.abs(value);
  }
}
