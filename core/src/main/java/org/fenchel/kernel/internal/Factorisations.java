package org.fenchel.kernel.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Dense factorisations, with their shapes checked. Arrays may have either precision and be on
 * either device; the arithmetic is always {@code f64} on the host, by the back end of the output's
 * workspace. Outputs must not overlap each other.
 */
public final class Factorisations {
  private Factorisations() {}

  /**
   * Overwrites a symmetric {@code A}, given by its lower triangle, with the {@code L} of {@code A =
   * LLᵀ}, zeros included. Returns false, leaving it undefined, if {@code A} is not positive
   * definite or has an entry that is not finite.
   */
  public static boolean cholesky(Dense a) {
    if (!isSquare(a)) {
      throw misfit("Cholesky's method needs a square matrix", a);
    }
    return a.length() == 0 || a.workspace().factors().cholesky(a);
  }

  /** Overwrites a vector or matrix {@code B} with {@code (LLᵀ)⁻¹·B}. */
  public static void solveCholesky(Dense l, Dense b) {
    checkSystem(l, b);
    if (b.length() > 0) {
      b.workspace().factors().solveCholesky(l, b);
    }
  }

  /**
   * Overwrites a vector or matrix {@code B} with {@code op(T)⁻¹·B}, ignoring the other triangle of
   * {@code T}. All of {@code B} becomes NaN if {@code T} is singular or an operand is not finite.
   */
  public static void solveTriangular(Dense t, boolean lower, boolean transpose, Dense b) {
    checkSystem(t, b);
    if (b.length() > 0) {
      b.workspace().factors().solveTriangular(t, lower, transpose, b);
    }
  }

  /**
   * {@code AP = QR}, where column {@code j} of {@code AP} is column {@code pivots[j]} of the {@code
   * m × n} matrix {@code A} and {@code |Rⱼⱼ|} descends. With {@code k = min(m, n)}, {@code R} is
   * {@code k × n}, and {@code Q} has {@code k} columns or all {@code m}. Both are NaN if {@code A}
   * is not finite.
   */
  public static void qr(Dense a, Dense q, Dense r, int[] pivots) {
    int m = a.rows();
    int n = a.columns();
    int k = Math.min(m, n);
    if (!(is(q, m, k) || is(q, m, m)) || !is(r, k, n) || pivots.length != n) {
      throw misfit(
          "QR of m x n needs Q of m x min(m, n) or m x m, R of min(m, n) x n and n pivots",
          a,
          q,
          r,
          pivots.length + " pivots");
    }
    r.workspace().factors().qr(a, q, r, pivots);
  }

  /**
   * {@code A = Vᵀ·diag(values)·V} for a symmetric {@code A}, given by its lower triangle. Values
   * descend, and vectors are rows. All are NaN if an entry of {@code A} is not finite.
   */
  public static void eigen(Dense a, Dense values, @Nullable Dense vectors) {
    int n = a.rows();
    if (!isSquare(a) || values.length() != n || (vectors != null && !is(vectors, n, n))) {
      throw misfit("A matrix of n x n has n eigenvalues and n x n vectors", a, values, vectors);
    }
    if (n > 0) {
      values.workspace().factors().eigen(a, values, vectors);
    }
  }

  /**
   * The thin {@code A = U·diag(values)·Vᵀ}. Values descend, and both factors are given or neither.
   * All are NaN if {@code A} is not finite.
   */
  public static void svd(Dense a, @Nullable Dense u, Dense values, @Nullable Dense vt) {
    int k = Math.min(a.rows(), a.columns());
    boolean factorsFit =
        u == null ? vt == null : vt != null && is(u, a.rows(), k) && is(vt, k, a.columns());
    if (values.length() != k || !factorsFit) {
      throw misfit(
          "The SVD of m x n has k = min(m, n) values, and factors of m x k and k x n or neither",
          a,
          u,
          values,
          vt);
    }
    if (k > 0) {
      values.workspace().factors().svd(a, u, values, vt);
    }
  }

  private static void checkSystem(Dense t, Dense b) {
    if (!isSquare(t) || b.rows() != t.rows()) {
      throw misfit("A triangular system needs an n x n matrix and a right side of n rows", t, b);
    }
  }

  private static boolean isSquare(Dense a) {
    return a.rows() == a.columns();
  }

  private static boolean is(Dense a, int rows, int columns) {
    return a.rows() == rows && a.columns() == columns;
  }

  private static IllegalArgumentException misfit(String rule, @Nullable Object... operands) {
    return new IllegalArgumentException(rule + ", but got " + Arrays.toString(operands) + ".");
  }
}
