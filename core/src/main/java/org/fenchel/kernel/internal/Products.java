package org.fenchel.kernel.internal;

import java.util.List;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.Kernels;

/** Dense and sparse matrix products, with their shapes checked. Outputs must not overlap inputs. */
public final class Products {
  private Products() {}

  /** Sets {@code y = α·op(A)·x + β·y}. With {@code β = 0}, {@code y} is not read. */
  public static void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y) {
    int rows = transpose ? a.columns() : a.rows();
    int columns = transpose ? a.rows() : a.columns();
    check(x.length() == columns && y.length() == rows, a, x, y);
    kernels(y).matrices(y.precision()).gemv(alpha, a, transpose, x, beta, y);
  }

  /** Sets {@code C = α·op(A)·op(B) + β·C}. With {@code β = 0}, {@code C} is not read. */
  public static void gemm(
      double alpha,
      Dense a,
      boolean transposeA,
      Dense b,
      boolean transposeB,
      double beta,
      Dense c) {
    check(
        (transposeA ? a.columns() : a.rows()) == c.rows()
            && (transposeB ? b.rows() : b.columns()) == c.columns()
            && (transposeA ? a.rows() : a.columns()) == (transposeB ? b.columns() : b.rows()),
        a,
        b,
        c);
    kernels(c).matrices(c.precision()).gemm(alpha, a, transposeA, b, transposeB, beta, c);
  }

  /** Sets {@code C = α·A·B + β·C} for a vector or matrix {@code B}. */
  public static void sparse(double alpha, Csr a, Dense b, double beta, Dense c) {
    check(a.columns() == b.rows() && a.rows() == c.rows() && b.columns() == c.columns(), a, b, c);
    kernels(c).matrices(c.precision()).sparseProduct(alpha, a, b, beta, c);
  }

  /** Adds {@code Σ coefficients[r]·rows[r]} to the {@code f64} vector {@code sum}. */
  public static void accumulate(List<Dense> rows, double[] coefficients, Dense sum) {
    if (rows.isEmpty()) {
      return;
    }
    Dense first = rows.get(0);
    rows.forEach(first::matching);
    if (sum.precision() != Precision.F64
        || sum.length() != first.length()
        || coefficients.length < rows.size()) {
      throw new IllegalArgumentException("Cannot add rows of " + first + " to " + sum + ".");
    }
    kernels(sum).matrices(first.precision()).accumulate(rows, coefficients, sum);
  }

  private static void check(boolean shapesFit, Matrix a, Dense b, Dense c) {
    Device device = a instanceof Csr sparse ? sparse.values().device() : ((Dense) a).device();
    if (!shapesFit
        || a.precision() != c.precision()
        || b.precision() != c.precision()
        || device != c.device()
        || b.device() != c.device()) {
      throw new IllegalArgumentException(
          "Cannot multiply "
              + a.precision()
              + "["
              + a.rows()
              + " x "
              + a.columns()
              + "] by "
              + b
              + " into "
              + c
              + ".");
    }
  }

  private static Kernels kernels(Dense out) {
    return out.workspace().kernels();
  }
}
