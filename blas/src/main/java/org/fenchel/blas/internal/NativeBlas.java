package org.fenchel.blas.internal;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dasum;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_daxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ddot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dscal;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_saxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sscal;

import org.fenchel.kernel.Precision;
import org.nd4j.linalg.factory.Nd4j;

/**
 * The calls into ND4J. It loads the library, picks its vendor and owns the memory. The routines are
 * called through the same binding that its {@code Level3} uses, because that layer wants arrays of
 * the exact shape and adds microseconds to each call.
 */
final class NativeBlas {
  private final int threads;
  private boolean called;

  NativeBlas(int threads) {
    this.threads = Math.min(threads, Runtime.getRuntime().availableProcessors());
  }

  static void start() {
    Nd4j.factory().blas();
  }

  static String describe() {
    String kernel = System.getenv("OPENBLAS_CORETYPE");
    return "ND4J with "
        + Nd4j.factory().blas().getBlasVendor()
        + (kernel == null ? "" : ", and OPENBLAS_CORETYPE=" + kernel);
  }

  /** Returns whether any routine of BLAS or LAPACK has run. */
  boolean wasCalled() {
    return called;
  }

  /**
   * Comes before each product and factorisation. The library has one number of threads for the
   * whole process, so each makes sure of it.
   */
  void beginThreadedCall() {
    called = true;
    if (Nd4j.factory().blas().getMaxThreads() != threads) {
      Nd4j.factory().blas().setMaxThreads(threads);
    }
  }

  /** {@code C = α·op(A)·op(B) + β·C}. */
  void gemm(
      int m,
      int n,
      int depth,
      double alpha,
      OffHeap a,
      boolean transposeA,
      OffHeap b,
      boolean transposeB,
      double beta,
      OffHeap c) {
    beginThreadedCall();
    int lda = transposeA ? m : depth;
    int ldb = transposeB ? depth : n;
    if (c.precision() == Precision.F32) {
      cblas_sgemm(
          CblasRowMajor,
          op(transposeA),
          op(transposeB),
          m,
          n,
          depth,
          (float) alpha,
          a.floats(),
          lda,
          b.floats(),
          ldb,
          (float) beta,
          c.floats(),
          n);
    } else {
      cblas_dgemm(
          CblasRowMajor,
          op(transposeA),
          op(transposeB),
          m,
          n,
          depth,
          alpha,
          a.doubles(),
          lda,
          b.doubles(),
          ldb,
          beta,
          c.doubles(),
          n);
    }
  }

  /** {@code y = α·op(A)·x + β·y}. */
  void gemv(
      int rows,
      int columns,
      double alpha,
      OffHeap a,
      boolean transpose,
      OffHeap x,
      double beta,
      OffHeap y) {
    beginThreadedCall();
    if (y.precision() == Precision.F32) {
      cblas_sgemv(
          CblasRowMajor,
          op(transpose),
          rows,
          columns,
          (float) alpha,
          a.floats(),
          columns,
          x.floats(),
          1,
          (float) beta,
          y.floats(),
          1);
    } else {
      cblas_dgemv(
          CblasRowMajor,
          op(transpose),
          rows,
          columns,
          alpha,
          a.doubles(),
          columns,
          x.doubles(),
          1,
          beta,
          y.doubles(),
          1);
    }
  }

  /** {@code B = op(T)⁻¹·B} for {@code f64} arrays, with {@code B} of {@code n × columns}. */
  void solveTriangular(int n, int columns, OffHeap t, boolean lower, boolean transpose, OffHeap b) {
    beginThreadedCall();
    cblas_dtrsm(
        CblasRowMajor,
        CblasLeft,
        lower ? CblasLower : CblasUpper,
        op(transpose),
        CblasNonUnit,
        n,
        columns,
        1,
        t.doubles(),
        n,
        b.doubles(),
        columns);
  }

  /** {@code x *= a}. */
  void scale(int n, double a, OffHeap x) {
    called = true;
    if (x.precision() == Precision.F32) {
      cblas_sscal(n, (float) a, x.floats(), 1);
    } else {
      cblas_dscal(n, a, x.doubles(), 1);
    }
  }

  /** {@code y += a·x}. */
  void axpy(int n, double a, OffHeap x, OffHeap y) {
    called = true;
    if (x.precision() == Precision.F32) {
      cblas_saxpy(n, (float) a, x.floats(), 1, y.floats(), 1);
    } else {
      cblas_daxpy(n, a, x.doubles(), 1, y.doubles(), 1);
    }
  }

  /** Returns {@code Σ xᵢyᵢ} of {@code f64} arrays. */
  double dot(int n, OffHeap x, OffHeap y) {
    called = true;
    return cblas_ddot(n, x.doubles(), 1, y.doubles(), 1);
  }

  /** Returns {@code Σ |xᵢ|} of an {@code f64} array. */
  double sumAbs(int n, OffHeap x) {
    called = true;
    return cblas_dasum(n, x.doubles(), 1);
  }

  private static int op(boolean transpose) {
    return transpose ? CblasTrans : CblasNoTrans;
  }
}
