package org.fenchel.kernel.internal.backend;

import java.util.List;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;

/** Products of row-major matrices. Where {@code β = 0} the output is not read. */
public interface MatrixKernels {
  /** {@code y = α·op(A)·x + β·y}. */
  void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y);

  /** {@code C = α·op(A)·op(B) + β·C}. As in BLAS, it may sum in the arrays' own precision. */
  void gemm(
      double alpha, Dense a, boolean transposeA, Dense b, boolean transposeB, double beta, Dense c);

  /** {@code C = α·A·B + β·C}. For {@code Aᵀ}, callers keep the transposed matrix. */
  void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c);

  /** {@code sum += Σ coefficients[r]·rows[r]}, where {@code sum} is always {@code f64}. */
  void accumulate(List<Dense> rows, double[] coefficients, Dense sum);

  /** Promises that a matrix keeps its present values until it is held again or released. */
  default void hold(Dense matrix) {}

  /** Promises the same of a sparse matrix, which is released by the storage of its values. */
  default void hold(Csr matrix) {}

  /** Frees whatever was kept of the matrices held in this storage. */
  default void release(Storage storage) {}
}
