package org.fenchel.blas.internal;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.FactorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Factorisations by LAPACK, which sees a row-major matrix as its transpose. Only QR has to undo
 * that by copying: the others factor the transpose, and read the answer the other way round.
 */
final class LapackFactors implements FactorKernels, AutoCloseable {
  private final NativeBlas blas;
  private final NativeLapack lapack;
  private final FactorKernels host;
  private final OffHeap matrix = new OffHeap(Precision.F64);
  private final OffHeap left = new OffHeap(Precision.F64);
  private final OffHeap right = new OffHeap(Precision.F64);
  private final OffHeap scalars = new OffHeap(Precision.F64);
  private double[] columnMajor = new double[0];

  /** The host takes single right sides, and the rare matrix on which LAPACK does not converge. */
  LapackFactors(NativeBlas blas, FactorKernels host) {
    this.blas = blas;
    this.host = host;
    lapack = new NativeLapack(blas);
  }

  @Override
  public boolean cholesky(Dense a) {
    int n = a.rows();
    if (!lapack.cholesky(n, matrix.load(a))) {
      return false;
    }
    matrix.store(a);
    for (int i = 0; i < n; i++) {
      // OpenBLAS lets through a pivot that overflow has made NaN.
      if (!(a.get(i * n + i) > 0)) {
        return false;
      }
      Arrays.fill(a.doubles(), a.offset() + i * n + i + 1, a.offset() + (i + 1) * n, 0);
    }
    return true;
  }

  @Override
  public void solveTriangular(Dense t, boolean lower, boolean transpose, Dense b) {
    if (b.columns() == 1) {
      // Copying T off the heap would take longer than the substitution.
      host.solveTriangular(t, lower, transpose, b);
      return;
    }
    blas.solveTriangular(t.rows(), b.columns(), matrix.load(t), lower, transpose, right.load(b));
    right.store(b);
  }

  @Override
  public void qr(Dense a, Dense q, Dense r, int[] pivots) {
    int m = a.rows();
    int n = a.columns();
    int k = r.rows();
    int room = Math.max(a.length(), q.length());
    if (columnMajor.length < room) {
      columnMajor = new double[room];
    }
    transpose(a.doubles(), a.offset(), m, n, columnMajor, 0);
    matrix.reserve(room).doubles().put(columnMajor, 0, a.length());
    lapack.pivotedQr(m, n, matrix, scalars.reserve(k), pivots);
    matrix.doubles().get(columnMajor, 0, a.length());
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < n; j++) {
        r.set(i * n + j, j < i ? 0 : columnMajor[j * m + i]);
      }
    }
    lapack.formQ(m, q.columns(), k, matrix, scalars);
    matrix.doubles().get(columnMajor, 0, q.length());
    transpose(columnMajor, 0, q.columns(), m, q.doubles(), q.offset());
  }

  @Override
  public void eigen(Dense a, Dense values, @Nullable Dense vectors) {
    int n = a.rows();
    if (!lapack.eigen(n, matrix.load(a), scalars.reserve(n), vectors != null)) {
      host.eigen(a, values, vectors);
      return;
    }
    scalars.store(values);
    reverseRows(values, n, 1);
    if (vectors != null) {
      matrix.store(vectors);
      reverseRows(vectors, n, n);
    }
  }

  @Override
  public void svd(Dense a, @Nullable Dense u, Dense values, @Nullable Dense vt) {
    left.reserve(u == null ? 1 : u.length());
    right.reserve(vt == null ? 1 : vt.length());
    scalars.reserve(values.length());
    // Aᵀ = V·Σ·Uᵀ, and V by columns is Vᵀ by rows.
    if (!lapack.svd(a.columns(), a.rows(), matrix.load(a), right, scalars, left, u != null)) {
      host.svd(a, u, values, vt);
      return;
    }
    scalars.store(values);
    if (u != null && vt != null) {
      left.store(u);
      right.store(vt);
    }
  }

  private static void transpose(
      double[] source, int from, int rows, int columns, double[] target, int to) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        target[to + j * rows + i] = source[from + i * columns + j];
      }
    }
  }

  private static void reverseRows(Dense array, int rows, int columns) {
    for (int top = 0, bottom = rows - 1; top < bottom; top++, bottom--) {
      for (int j = 0; j < columns; j++) {
        double kept = array.get(top * columns + j);
        array.set(top * columns + j, array.get(bottom * columns + j));
        array.set(bottom * columns + j, kept);
      }
    }
  }

  @Override
  public void close() {
    lapack.close();
    matrix.close();
    left.close();
    right.close();
    scalars.close();
  }
}
