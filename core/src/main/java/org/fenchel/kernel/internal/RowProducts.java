package org.fenchel.kernel.internal;

import org.fenchel.kernel.internal.backend.RowKernels;

/**
 * Work on a mini-batch of rows, with its shapes checked. Outputs must not overlap inputs.
 *
 * <p>The indices may come in any order. They must be in range, and for {@link #scatter} distinct,
 * which is not checked, since they may be on a device.
 */
public final class RowProducts {
  private RowProducts() {}

  /** Sets {@code out[k] = x[rows[k]]}. */
  public static void gather(Dense x, Indices rows, Dense out) {
    checkBatch(rows, out, x);
    kernels(out).gather(x, rows, out);
  }

  /** Sets {@code out[rows[k]] = x[k]}, and leaves the other elements. */
  public static void scatter(Dense x, Indices rows, Dense out) {
    checkBatch(rows, x, out);
    kernels(out).scatter(x, rows, out);
  }

  /** Sets {@code out[k] = ⟨a[rows[k]], x⟩}. */
  public static void times(Matrix a, Indices rows, Dense x, Dense out) {
    checkBatch(rows, out, x);
    checkRow(a, x);
    if (a instanceof Csr sparse) {
      kernels(out).times(sparse, rows, x, out);
    } else {
      kernels(out).times((Dense) a, rows, x, out);
    }
  }

  /**
   * Adds {@code α·Σ coefficients[k]·a[rows[k]]} to {@code out}. Sparse rows touch only their
   * entries.
   */
  public static void addScaled(
      double alpha, Matrix a, Indices rows, Dense coefficients, Dense out) {
    checkBatch(rows, coefficients, out);
    checkRow(a, out);
    if (a instanceof Csr sparse) {
      kernels(out).addScaled(alpha, sparse, rows, coefficients, out);
    } else {
      kernels(out).addScaled(alpha, (Dense) a, rows, coefficients, out);
    }
  }

  private static void checkBatch(Indices rows, Dense batch, Dense other) {
    if (batch.length() != rows.length()
        || rows.storage().device() != batch.device()
        || !alike(batch, other)) {
      throw new IllegalArgumentException(
          "A batch of " + rows.length() + " rows does not fit " + batch + " and " + other + ".");
    }
  }

  private static void checkRow(Matrix a, Dense vector) {
    Dense values = a instanceof Csr sparse ? sparse.values() : (Dense) a;
    if (a.columns() != vector.length() || !alike(values, vector)) {
      throw new IllegalArgumentException(
          "The rows of "
              + a.precision()
              + "["
              + a.rows()
              + " x "
              + a.columns()
              + "] do not match "
              + vector
              + ".");
    }
  }

  private static boolean alike(Dense x, Dense y) {
    return x.precision() == y.precision() && x.device() == y.device();
  }

  private static RowKernels kernels(Dense out) {
    return out.workspace().kernels().rows(out.precision());
  }
}
