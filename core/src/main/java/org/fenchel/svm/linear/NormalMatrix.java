package org.fenchel.svm.linear;

import java.util.Arrays;
import org.fenchel.solver.internal.Rounding;
import org.fenchel.svm.internal.BasisFactor;

/**
 * The exact {@code XᵀDX} of few columns, and the Cholesky factor of the identity plus it, which no
 * scaling of the columns can spoil. It is host code, so that problems can use theirs side by side.
 */
final class NormalMatrix {
  /** The lower triangle. */
  final double[][] entries;

  private final BasisFactor factor;

  NormalMatrix(int order) {
    entries = new double[order][order];
    factor = new BasisFactor(order);
  }

  void clear() {
    for (double[] row : entries) {
      Arrays.fill(row, 0);
    }
  }

  /** Sums the rows that have curvature, as far as there is time. */
  void compute(SparseRows rows, NewtonState state) {
    clear();
    for (int k = 0; k < state.curvedCount; k++) {
      int i = state.curved[k];
      rows.addOuterProduct(i, state.curvature[i], entries);
      if (k % 256 == 0 && !state.problem.standing.spend(128L * rows.work(i) * rows.work(i))) {
        return;
      }
    }
  }

  /** Adds the identity, and factorises. */
  void factorise() {
    factor.clear();
    for (int j = 0; j < entries.length; j++) {
      entries[j][j] += 1;
      factor.append(entries[j], 4 * Rounding.EPSILON);
    }
  }

  /** Overwrites a right-hand side with the solution. */
  void solve(double[] x) {
    factor.solve(x);
  }
}
