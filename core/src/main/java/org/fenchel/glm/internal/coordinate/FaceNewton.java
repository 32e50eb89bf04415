package org.fenchel.glm.internal.coordinate;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.MatrixBuffer;

/**
 * Minimises a stored quadratic over a face with one Cholesky factorisation. It walks towards the
 * minimiser, and pins each coefficient that reaches zero on the way, which changes the minimiser by
 * a multiple of one column of the inverse. Conditioning does not slow it, as it does coordinate
 * descent.
 */
final class FaceNewton {
  private static final int MOST_PINS = 48;

  private final MatrixBuffer matrix;
  private final MatrixBuffer vectors;
  private final int[] pins = new int[MOST_PINS];

  FaceNewton(Site host) {
    matrix = new MatrixBuffer(host);
    vectors = new MatrixBuffer(host);
  }

  boolean descend(double[][] hessian, double l2, ActiveFace face) {
    int m = face.size;
    Dense factor = matrix.matrix(m, m);
    // A singular face gets a long step along its null space, which ends at a pin.
    if (!factor(hessian, l2, face, 1e-14, factor) && !factor(hessian, l2, face, 1e-9, factor)) {
      return false;
    }
    Dense all = vectors.matrix(MOST_PINS + 1, m);
    double[] values = all.doubles();
    int here = MOST_PINS * m;
    System.arraycopy(face.gradient, 0, values, 0, m);
    Factorisations.solveCholesky(factor, row(all, 0));
    for (int a = 0; a < m; a++) {
      face.target[a] = face.point[a] - values[a];
      values[here + a] = face.point[a];
    }
    for (int count = 0; ; count++) {
      int blocking = advance(face, values, here);
      if (blocking < 0 || count == MOST_PINS || !pin(factor, all, count, blocking, face)) {
        System.arraycopy(values, here, face.target, 0, m);
        return true;
      }
    }
  }

  private static boolean factor(
      double[][] hessian, double l2, ActiveFace face, double jitter, Dense factor) {
    int m = face.size;
    double[] values = factor.doubles();
    for (int a = 0; a < m; a++) {
      double[] row = hessian[face.slots[a]];
      for (int b = 0; b < m; b++) {
        values[a * m + b] = b <= a ? row[face.slots[b]] : 0;
      }
      values[a * m + a] = values[a * m + a] * (1 + jitter) + l2;
    }
    return Factorisations.cholesky(factor);
  }

  /** Moves as far towards the target as the signs allow, and returns what blocks, or −1. */
  private static int advance(ActiveFace face, double[] values, int here) {
    int blocking = -1;
    double share = 1;
    for (int a = 0; a < face.size; a++) {
      double reach = face.reach(a, values[here + a]);
      if (reach < share) {
        share = reach;
        blocking = a;
      }
    }
    for (int a = 0; a < face.size; a++) {
      values[here + a] += share * (face.target[a] - values[here + a]);
    }
    if (blocking >= 0) {
      values[here + blocking] = 0;
    }
    return blocking;
  }

  private boolean pin(Dense factor, Dense all, int count, int a, ActiveFace face) {
    Dense column = row(all, count);
    column.fill(0);
    column.set(a, 1);
    Factorisations.solveCholesky(factor, column);
    for (int earlier = 0; earlier < count; earlier++) {
      Dense other = row(all, earlier);
      column.combine(1, column, -column.get(pins[earlier]) / other.get(pins[earlier]), other);
    }
    if (!(column.get(a) > 0)) {
      return false;
    }
    pins[count] = a;
    double multiple = face.target[a] / column.get(a);
    for (int b = 0; b < face.size; b++) {
      face.target[b] -= multiple * column.get(b);
    }
    for (int earlier = 0; earlier <= count; earlier++) {
      face.target[pins[earlier]] = 0;
    }
    return true;
  }

  private static Dense row(Dense all, int index) {
    return all.view(index * all.columns(), Shape.of(all.columns()));
  }
}
