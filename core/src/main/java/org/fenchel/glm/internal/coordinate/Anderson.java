package org.fenchel.glm.internal.coordinate;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/**
 * Anderson extrapolation of coordinate descent (Bertrand and Massias, 2021): the affine combination
 * of the last few sweeps' points whose combined step is shortest.
 */
final class Anderson {
  private static final int DEPTH = 5;

  private final double[][] points;
  private final Dense system;
  private final Dense weights;
  private int count;

  Anderson(int capacity, Site host) {
    points = new double[DEPTH + 1][capacity];
    system = host.zeros(DEPTH, DEPTH);
    weights = host.zeros(DEPTH);
  }

  void restart(double[] w, int size) {
    count = 0;
    record(w, size);
  }

  /** Takes the point after a sweep, and returns whether there are enough to extrapolate. */
  boolean record(double[] w, int size) {
    System.arraycopy(w, 0, points[count++], 0, size);
    return count > DEPTH;
  }

  /** Steps are measured in the metric of a diagonal, so that the columns' units do not matter. */
  boolean extrapolate(double[] metric, int size, double[] out) {
    for (int a = 0; a < DEPTH; a++) {
      for (int b = 0; b <= a; b++) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
          sum += metric[k] * (points[a + 1][k] - points[a][k]) * (points[b + 1][k] - points[b][k]);
        }
        system.set(a * DEPTH + b, a == b ? sum * (1 + 1e-10) : sum);
      }
      weights.set(a, 1);
    }
    if (!Factorisations.cholesky(system)) {
      return false;
    }
    Factorisations.solveCholesky(system, weights);
    double total = weights.sum();
    double[] last = points[DEPTH];
    for (int k = 0; k < size; k++) {
      double step = 0;
      for (int a = 0; a < DEPTH; a++) {
        step += weights.get(a) * (points[a + 1][k] - last[k]);
      }
      out[k] = last[k] + step / total;
    }
    return true;
  }
}
