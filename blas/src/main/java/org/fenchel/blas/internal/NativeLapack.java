package org.fenchel.blas.internal;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqp3_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesdd_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.fenchel.kernel.Precision;

/**
 * The calls into LAPACK, on column-major {@code f64} matrices without gaps. These are LAPACKE's
 * {@code _work} routines, because its others, and its row-major layout, allocate on every call.
 */
final class NativeLapack implements AutoCloseable {
  private static final byte UPPER = 'U';
  private static final byte NO_VECTORS = 'N';
  private static final byte EIGENVECTORS = 'V';
  private static final byte THIN_VECTORS = 'S';

  /** Given this as the length of its work space, a routine only reports the length it wants. */
  private static final int QUERY = -1;

  private final NativeBlas blas;
  private final OffHeap work = new OffHeap(Precision.F64);

  /** Four bytes to an element, read as integers. */
  private final OffHeap integers = new OffHeap(Precision.F32);

  private interface Routine {
    int call(DoublePointer work, int length);
  }

  NativeLapack(NativeBlas blas) {
    this.blas = blas;
  }

  /** {@code A = UᵀU} in the upper triangle. Returns false at a pivot that is not positive. */
  boolean cholesky(int n, OffHeap a) {
    blas.beginThreadedCall();
    return succeeded(LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, n, a.doubles(), n));
  }

  /** Leaves {@code R} in the upper triangle of {@code A}, and the reflections under it. */
  void pivotedQr(int m, int n, OffHeap a, OffHeap taus, int[] pivots) {
    // A zero leaves a column free to move. They come back counted from 1.
    Arrays.fill(pivots, 0);
    IntPointer order = integers(n).put(pivots, 0, n);
    run(
        (space, length) ->
            LAPACKE_dgeqp3_work(
                LAPACK_COL_MAJOR, m, n, a.doubles(), m, order, taus.doubles(), space, length));
    order.get(pivots, 0, n);
    for (int j = 0; j < n; j++) {
      pivots[j]--;
    }
  }

  /** Replaces {@code k} reflections by the first columns of their product. */
  void formQ(int m, int columns, int k, OffHeap a, OffHeap taus) {
    run(
        (space, length) ->
            LAPACKE_dorgqr_work(
                LAPACK_COL_MAJOR, m, columns, k, a.doubles(), m, taus.doubles(), space, length));
  }

  /**
   * Reads the upper triangle, and leaves vectors in its place. Values ascend. False if it fails.
   */
  boolean eigen(int n, OffHeap a, OffHeap values, boolean vectors) {
    byte job = vectors ? EIGENVECTORS : NO_VECTORS;
    int count = 3 + 5 * n;
    IntPointer indices = integers(count);
    return run(
        (space, length) ->
            LAPACKE_dsyevd_work(
                LAPACK_COL_MAJOR,
                job,
                UPPER,
                n,
                a.doubles(),
                n,
                values.doubles(),
                space,
                length,
                indices,
                count));
  }

  /** The thin SVD, which destroys {@code A}. Returns false if it does not converge. */
  boolean svd(int m, int n, OffHeap a, OffHeap u, OffHeap values, OffHeap vt, boolean vectors) {
    byte job = vectors ? THIN_VECTORS : NO_VECTORS;
    int k = Math.min(m, n);
    IntPointer indices = integers(8 * k);
    return run(
        (space, length) ->
            LAPACKE_dgesdd_work(
                LAPACK_COL_MAJOR,
                job,
                m,
                n,
                a.doubles(),
                m,
                values.doubles(),
                u.doubles(),
                m,
                vt.doubles(),
                k,
                space,
                length,
                indices));
  }

  private boolean run(Routine routine) {
    blas.beginThreadedCall();
    if (!succeeded(routine.call(work.reserve(1).doubles(), QUERY))) {
      return false;
    }
    int length = (int) work.doubles().get(0);
    return succeeded(routine.call(work.reserve(length).doubles(), length));
  }

  private IntPointer integers(int count) {
    return new IntPointer(integers.reserve(count).floats());
  }

  private static boolean succeeded(int info) {
    if (info < 0) {
      throw new IllegalStateException("LAPACK refused its argument " + -info + ".");
    }
    return info == 0;
  }

  @Override
  public void close() {
    work.close();
    integers.close();
  }
}
