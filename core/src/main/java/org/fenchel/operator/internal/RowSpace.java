package org.fenchel.operator.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;

/**
 * The solutions of {@code Ax = b} in orthonormal form, {@code Qx = c}, from a pivoted QR
 * factorisation of {@code Aᵀ}. Redundant equations drop out. Everything is on the host in {@code
 * f64}.
 *
 * @param basis rows that span those of {@code A}
 * @param complement rows that span its null space, where they were asked for
 * @param nearest the solution of least norm
 * @param misfit {@code ‖A·nearest − b‖} relative to the data, which is rounding if there is a
 *     solution
 */
public record RowSpace(Dense basis, Dense complement, Dense nearest, double misfit) {
  /** Equations with a relative residual above this are inconsistent. */
  private static final double CONSISTENT = 1e-9;

  public static RowSpace of(Dense matrix, double[] b, boolean withComplement) {
    return Site.onHost(
        Precision.F64,
        site -> factorise(matrix.copy(Precision.F64), b.clone(), withComplement, site));
  }

  private static RowSpace factorise(Dense a, double[] b, boolean withComplement, Site site) {
    int m = a.rows();
    int n = a.columns();
    int k = Math.min(m, n);
    // The rank must not depend on the units of each equation.
    for (int i = 0; i < m; i++) {
      Dense row = a.slice(i, i + 1);
      double length = row.norm2();
      if (length > 0) {
        row.scale(1 / length, row);
        b[i] /= length;
      }
    }
    Dense q = site.zeros(n, withComplement ? n : k);
    Dense r = site.zeros(k, m);
    int[] pivots = new int[m];
    Factorisations.qr(OperatorEntries.transpose(a, site), q, r, pivots);
    int rank = 0;
    while (rank < k && Math.abs(r.get(rank * m + rank)) > Math.max(m, n) * 0x1p-50) {
      rank++;
    }
    // R₁₁ᵀc = (Pᵀb)₁
    Dense leading = site.zeros(rank, rank);
    Dense c = site.zeros(rank);
    for (int i = 0; i < rank; i++) {
      leading.view(i * rank, Shape.of(rank)).assign(r.view(i * m, Shape.of(rank)));
      c.set(i, b[pivots[i]]);
    }
    Factorisations.solveTriangular(leading, false, true, c);
    Dense rows = OperatorEntries.transpose(q, site).toHost();
    Dense nearest = site.zeros(n);
    Products.gemv(1, rows.slice(0, rank), true, c, 0, nearest);
    Dense error = Dense.wrap(b, Shape.of(m));
    double scale = error.norm2() + nearest.norm2();
    Products.gemv(1, a, false, nearest, -1, error);
    return new RowSpace(
        rows.slice(0, rank),
        rows.slice(rank, withComplement ? n : rank),
        nearest.toHost(),
        scale == 0 ? 0 : error.norm2() / scale);
  }

  public boolean isConsistent() {
    return misfit <= CONSISTENT;
  }
}
