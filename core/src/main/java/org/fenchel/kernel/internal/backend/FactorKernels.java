package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/** Factorisations of row-major {@code f64} matrices on the host. */
public interface FactorKernels {
  /**
   * Overwrites a symmetric {@code A} with the lower triangular {@code L} of {@code A = LLᵀ}, zeros
   * included. Returns false, leaving it undefined, if {@code A} is not positive definite.
   */
  boolean cholesky(Dense a);

  /** Overwrites a vector or matrix {@code B} with {@code op(T)⁻¹·B}. */
  void solveTriangular(Dense t, boolean lower, boolean transpose, Dense b);

  /**
   * {@code AP = QR}, where column {@code j} of {@code AP} is column {@code pivots[j]} of the {@code
   * m × n} matrix {@code A} and {@code |Rⱼⱼ|} descends. With {@code k = min(m, n)}, {@code R} is
   * {@code k × n}, and {@code Q} has {@code k} columns or all {@code m}.
   */
  void qr(Dense a, Dense q, Dense r, int[] pivots);

  /** {@code A = Vᵀ·diag(values)·V} for a symmetric {@code A}: values descend, vectors are rows. */
  void eigen(Dense a, Dense values, @Nullable Dense vectors);

  /** The thin {@code A = U·diag(values)·Vᵀ}. Values descend. Both factors are given or neither. */
  void svd(Dense a, @Nullable Dense u, Dense values, @Nullable Dense vt);
}
