package org.fenchel.kernel.internal.factor;

import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;

/** Householder QR that takes the longest remaining column next (Businger and Golub). */
final class PivotedQr {
  /**
   * Down-dating leaves an error of about {@code ε} times the square of the norm last computed. So a
   * norm is computed again once its square is this fraction of that, {@code √ε} (Drmač and
   * Bujanović).
   */
  private static final double STALE = 0x1p-26;

  private final RowArrays columns = new RowArrays();
  private final RowArrays basis = new RowArrays();
  private final Reflectors reflectors;
  private double[] diagonal = new double[0];
  private double[] norms = new double[0];
  private double[] computedNorms = new double[0];
  private int[] order = new int[0];

  PivotedQr(Primitives primitives) {
    reflectors = new Reflectors(primitives, columns, 0);
  }

  void decompose(Dense a, Dense q, Dense r, int[] pivots) {
    factor(a, false);
    int n = a.columns();
    System.arraycopy(order, 0, pivots, 0, n);
    for (int i = 0; i < r.rows(); i++) {
      for (int j = 0; j < n; j++) {
        r.set(i * n + j, entry(i, j));
      }
    }
    reflectors.form(q.columns(), basis);
    basis.store(q, true);
  }

  /** Factors a matrix or its transpose, keeping {@code Q} as reflections. */
  void factor(Dense a, boolean transpose) {
    columns.load(a, !transpose);
    int n = columns.count();
    int steps = Math.min(n, columns.length());
    reflectors.reset(steps);
    diagonal = RowArrays.atLeast(diagonal, steps);
    norms = RowArrays.atLeast(norms, n);
    computedNorms = RowArrays.atLeast(computedNorms, n);
    if (order.length < n) {
      order = new int[n];
    }
    for (int j = 0; j < n; j++) {
      order[j] = j;
      computeNorm(j, 0);
    }
    for (int k = 0; k < steps; k++) {
      bringLongestTo(k);
      diagonal[k] = reflectors.make(k);
      for (int j = k + 1; j < n; j++) {
        reflectors.reflect(k, columns.get(j));
        downdate(j, k);
      }
      Deadline.poll((long) (n - k) * (columns.length() - k));
    }
  }

  /** Returns {@code Rᵢⱼ}. */
  double entry(int i, int j) {
    if (i == j) {
      return diagonal[i];
    }
    return i < j ? columns.get(j)[i] : 0;
  }

  /** Returns which column of the matrix went to place {@code j}. */
  int pivot(int j) {
    return order[j];
  }

  Reflectors q() {
    return reflectors;
  }

  private void bringLongestTo(int k) {
    int longest = k;
    for (int j = k + 1; j < columns.count(); j++) {
      if (norms[j] > norms[longest]) {
        longest = j;
      }
    }
    if (longest != k) {
      columns.swap(k, longest);
      int displaced = order[k];
      order[k] = order[longest];
      order[longest] = displaced;
      norms[longest] = norms[k];
      computedNorms[longest] = computedNorms[k];
    }
  }

  /** Takes entry {@code k} out of the norm of column {@code j}. */
  private void downdate(int j, int k) {
    if (norms[j] == 0) {
      return;
    }
    double share = columns.get(j)[k] / norms[j];
    norms[j] *= Math.sqrt(Math.max(0, (1 - share) * (1 + share)));
    double remaining = norms[j] / computedNorms[j];
    if (remaining * remaining <= STALE) {
      computeNorm(j, k + 1);
    }
  }

  private void computeNorm(int j, int from) {
    norms[j] = reflectors.norm(columns.get(j), from);
    computedNorms[j] = norms[j];
  }
}
