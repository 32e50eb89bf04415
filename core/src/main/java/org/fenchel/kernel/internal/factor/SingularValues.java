package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * The SVD, by Householder reduction to a bidiagonal matrix. A wide matrix is transposed first. Both
 * factors are products of reflections and rotations, and so orthonormal whatever the rank.
 */
final class SingularValues {
  /** From this ratio of sides, reducing and rotating only the R of a QR saves work (Chan). */
  private static final double TALL = 1.6;

  private final PivotedQr qr;
  private final RowArrays columns = new RowArrays();
  private final RowArrays rowVectors = new RowArrays();
  private final RowArrays left = new RowArrays();
  private final RowArrays right = new RowArrays();
  private final Band band = new Band();
  private final BidiagonalQr iteration = new BidiagonalQr();
  private final Reflectors fromLeft;
  private final Reflectors fromRight;
  private double[] image = new double[0];

  SingularValues(Primitives primitives, PivotedQr qr) {
    this.qr = qr;
    fromLeft = new Reflectors(primitives, columns, 0);
    fromRight = new Reflectors(primitives, rowVectors, 1);
  }

  void decompose(Dense a, @Nullable Dense u, Dense values, @Nullable Dense vt) {
    boolean wide = a.rows() < a.columns();
    int m = Math.max(a.rows(), a.columns());
    int n = Math.min(a.rows(), a.columns());
    boolean compressed = m >= TALL * n;
    if (compressed) {
      qr.factor(a, wide);
      loadTriangle(n);
    } else {
      columns.load(a, !wide);
    }
    bidiagonalise();
    if (u == null || vt == null) {
      iteration.diagonalise(band, null, null);
    } else {
      fromLeft.form(n, left);
      fromRight.form(n, right);
      iteration.diagonalise(band, left, right);
      RowArrays longVectors = compressed ? expandLeft(m, n) : left;
      (wide ? right : longVectors).store(u, true);
      (wide ? longVectors : right).store(vt, false);
    }
    band.store(values);
  }

  /** Takes {@code RPᵀ}, which has the values and right vectors of {@code A = QRPᵀ}. */
  private void loadTriangle(int n) {
    columns.resize(n, n);
    for (int j = 0; j < n; j++) {
      double[] column = columns.get(qr.pivot(j));
      for (int i = 0; i < n; i++) {
        column[i] = qr.entry(i, j);
      }
    }
  }

  /** Returns {@code Q} times the left vectors, in the rows that the reduction has done with. */
  private RowArrays expandLeft(int m, int n) {
    columns.resize(n, m);
    for (int j = 0; j < n; j++) {
      System.arraycopy(left.get(j), 0, columns.get(j), 0, n);
      Arrays.fill(columns.get(j), n, m, 0);
    }
    qr.q().multiply(columns);
    return columns;
  }

  private void bidiagonalise() {
    int n = columns.count();
    band.resize(n);
    rowVectors.resize(n - 1, n);
    fromLeft.reset(n);
    fromRight.reset(n - 1);
    image = RowArrays.atLeast(image, columns.length());
    for (int k = 0; k < n - 1; k++) {
      band.d[k] = fromLeft.make(k);
      double[] row = rowVectors.get(k);
      for (int j = k + 1; j < n; j++) {
        fromLeft.reflect(k, columns.get(j));
        row[j] = columns.get(j)[k];
      }
      band.e[k] = fromRight.make(k);
      if (fromRight.tau(k) != 0) {
        reflectFromRight(row, fromRight.tau(k), k + 1);
      }
      Deadline.poll(4L * (n - k) * (columns.length() - k));
    }
    band.d[n - 1] = fromLeft.make(n - 1);
  }

  /** {@code A −= τ(Av)vᵀ} on the rows and columns from {@code from} on. */
  private void reflectFromRight(double[] v, double tau, int from) {
    int m = columns.length();
    Arrays.fill(image, from, m, 0);
    for (int j = from; j < columns.count(); j++) {
      RowArrays.addScaled(v[j], columns.get(j), image, from, m);
    }
    for (int j = from; j < columns.count(); j++) {
      RowArrays.addScaled(-tau * v[j], image, columns.get(j), from, m);
    }
  }
}
