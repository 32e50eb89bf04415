package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/** The symmetric eigenproblem, by Householder reduction to a tridiagonal {@code T = QᵀAQ}. */
final class SymmetricEigen {
  private final Primitives primitives;
  private final RowArrays upper = new RowArrays();
  private final RowArrays basis = new RowArrays();
  private final Band band = new Band();
  private final TridiagonalQr iteration = new TridiagonalQr();
  private final Reflectors reflectors;
  private double[] w = new double[0];

  SymmetricEigen(Primitives primitives) {
    this.primitives = primitives;
    reflectors = new Reflectors(primitives, upper, 1);
  }

  void decompose(Dense a, Dense values, @Nullable Dense vectors) {
    int n = a.rows();
    upper.load(a, true);
    band.resize(n);
    reflectors.reset(n - 1);
    w = RowArrays.atLeast(w, n);
    for (int k = 0; k < n - 1; k++) {
      band.d[k] = upper.get(k)[k];
      band.e[k] = reflectors.make(k);
      if (reflectors.tau(k) != 0) {
        reflectBothSides(upper.get(k), reflectors.tau(k), k + 1, n);
      }
      Deadline.poll(2L * (n - k) * (n - k));
    }
    band.d[n - 1] = upper.get(n - 1)[n - 1];
    if (vectors == null) {
      iteration.diagonalise(band, null);
    } else {
      reflectors.form(n, basis);
      iteration.diagonalise(band, basis);
      basis.store(vectors, false);
    }
    band.store(values);
  }

  /** {@code A = HAH} on the upper triangle of the rows and columns from {@code from} on. */
  private void reflectBothSides(double[] v, double tau, int from, int n) {
    // w = τAv, with each stored row standing for a column too
    Arrays.fill(w, from, n, 0);
    for (int i = from; i < n; i++) {
      double[] row = upper.get(i);
      w[i] += tau * primitives.dot(row, i, v, i, n - i);
      RowArrays.addScaled(tau * v[i], row, w, i + 1, n);
    }
    // w −= ½τ(wᵀv)v
    RowArrays.addScaled(-tau / 2 * primitives.dot(w, from, v, from, n - from), v, w, from, n);
    // A −= vwᵀ + wvᵀ
    for (int i = from; i < n; i++) {
      RowArrays.addScaled(-v[i], w, upper.get(i), i, n);
      RowArrays.addScaled(-w[i], v, upper.get(i), i, n);
    }
  }
}
