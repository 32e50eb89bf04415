package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.linalg.internal.UpdatableCholesky;

/**
 * The exact {@code XᵀDX} of few columns, and the Cholesky factor of the identity plus it, which no
 * scaling of the columns can spoil. It is host code, so that problems can use theirs side by side.
 */
public final class NormalMatrix {
  /** The lower triangle. */
  public final double[][] entries;

  private final UpdatableCholesky factor;

  public NormalMatrix(int order) {
    entries = new double[order][order];
    factor = new UpdatableCholesky(order);
  }

  public void clear() {
    for (double[] row : entries) {
      Arrays.fill(row, 0);
    }
  }

  /** Sums the rows that have curvature, as far as there is time. */
  void compute(SparseRows rows, NewtonState state) {
    clear();
    for (int k = 0; k < state.activeCount; k++) {
      int i = state.activeRows[k];
      rows.addOuterProduct(i, state.curvature[i], entries);
      if (k % 256 == 0 && !state.problem.convergence.spend(128L * rows.work(i) * rows.work(i))) {
        return;
      }
    }
  }

  /** Adds the identity, and factorises. */
  public void factorise() {
    factor.clear();
    for (int j = 0; j < entries.length; j++) {
      entries[j][j] += 1;
      factor.append(entries[j], 4 * Rounding.EPSILON);
    }
  }

  /** Overwrites a right-hand side with the solution. */
  public void solve(double[] x) {
    factor.solve(x);
  }
}
