package org.fenchel.kernel.internal.factor;

import java.util.Arrays;

/**
 * Cholesky's factorisation by halving. It works on {@code U = Lᵀ}, whose off-diagonal block is a
 * triangular solve along rows. No scaling is needed, since no product outgrows the diagonal of a
 * positive definite matrix.
 */
final class Cholesky {
  /** Up to this order a symmetric update computes both triangles, to stay one product. */
  private static final int WHOLE_UPDATE = 128;

  /** Up to this order plain loops beat blocks. */
  private static final int UNBLOCKED = 48;

  /** A tile and its mirror image fit the first-level cache. */
  private static final int TILE = 32;

  private final Primitives primitives;
  private final TriangularSolve triangular;

  Cholesky(Primitives primitives, TriangularSolve triangular) {
    this.primitives = primitives;
    this.triangular = triangular;
  }

  boolean factor(Window a) {
    mirror(a, true);
    if (!factorUpper(a)) {
      return false;
    }
    mirror(a, false);
    for (int i = 0; i < a.rows; i++) {
      Arrays.fill(a.data, a.at(i, i + 1), a.at(i, a.columns), 0);
    }
    return true;
  }

  private boolean factorUpper(Window a) {
    int n = a.rows;
    if (n <= UNBLOCKED) {
      return eliminate(a);
    }
    int h = TriangularSolve.split(n);
    Window a11 = a.part(0, 0, h, h);
    Window a12 = a.part(0, h, h, n - h);
    Window a22 = a.part(h, h, n - h, n - h);
    if (!factorUpper(a11)) {
      return false;
    }
    // U₁₂ = U₁₁⁻ᵀ·A₁₂
    triangular.solve(a11, false, true, a12);
    // U₂₂ᵀU₂₂ = A₂₂ − U₁₂ᵀU₁₂
    subtractGram(a12, a22);
    return factorUpper(a22);
  }

  /** {@code C −= UᵀU} on and above the diagonal. What is below it becomes arbitrary. */
  private void subtractGram(Window u, Window c) {
    int n = c.rows;
    if (n <= WHOLE_UPDATE) {
      primitives.subtractProduct(u, true, u, c);
      return;
    }
    int h = TriangularSolve.split(n);
    Window u1 = u.part(0, 0, u.rows, h);
    Window u2 = u.part(0, h, u.rows, n - h);
    subtractGram(u1, c.part(0, 0, h, h));
    primitives.subtractProduct(u1, true, u2, c.part(0, h, h, n - h));
    subtractGram(u2, c.part(h, h, n - h, n - h));
  }

  private boolean eliminate(Window a) {
    int n = a.rows;
    double[] x = a.data;
    for (int k = 0; k < n; k++) {
      double pivot = x[a.at(k, k)];
      if (!(pivot > 0)) {
        return false;
      }
      double root = Math.sqrt(pivot);
      x[a.at(k, k)] = root;
      for (int j = k + 1; j < n; j++) {
        x[a.at(k, j)] /= root;
      }
      for (int i = k + 1; i < n; i++) {
        primitives.addScaled(-x[a.at(k, i)], x, a.at(k, i), x, a.at(i, i), n - i);
      }
    }
    return true;
  }

  /** Copies one triangle onto the other. */
  private static void mirror(Window a, boolean upward) {
    for (int left = 0; left < a.rows; left += TILE) {
      for (int i = left + 1; i < a.rows; i++) {
        for (int j = left, end = Math.min(left + TILE, i); j < end; j++) {
          if (upward) {
            a.data[a.at(j, i)] = a.data[a.at(i, j)];
          } else {
            a.data[a.at(i, j)] = a.data[a.at(j, i)];
          }
        }
      }
    }
  }
}
