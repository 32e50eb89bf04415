package org.fenchel.kernel.internal.gram;

import java.util.Arrays;
import java.util.Optional;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;

/**
 * The kernel matrix between row points and a selection of column points, computed on demand.
 *
 * <p>Both sets are dense or both are sparse, with the same features and precision. An entry's value
 * does not depend on which other rows and columns are asked for with it.
 */
public interface Gram {
  /** Chooses the columns of later calls, and prepares them for repeated products. */
  void selectColumns(Indices columns);

  /** Sets {@code out[r][c] = K(rows[r], c)}. */
  void compute(Indices rows, Dense out);

  /**
   * Adds {@code Σᵣ coefficients[t·R + r]·K(rows[r], c)} to {@code sums[t][c]} for {@code R} rows,
   * without keeping the kernel values. The matrix {@code sums} is {@code f64}.
   */
  void multiply(Indices rows, double[] coefficients, Dense sums);

  /**
   * Is {@link #multiply} for one row of sums, where the rows are the first of the selected columns.
   * Among those the matrix is symmetric, so half of it may do. It can take minutes, so it polls the
   * {@link Deadline}.
   */
  default void multiplySymmetric(Indices rows, double[] coefficients, Dense sums) {
    int height = Math.max(128, (1 << 23) / Math.max(1, sums.length()));
    for (int from = 0; from < rows.length(); from += height) {
      int to = Math.min(rows.length(), from + height);
      Deadline.poll((long) (to - from) * sums.length());
      multiply(rows.slice(from, to), Arrays.copyOfRange(coefficients, from, to), sums);
    }
  }

  /**
   * Returns the working-set method's rounds for this matrix of a set of points with itself, or
   * nothing to have the host make them of these products. The rounds then choose the columns.
   */
  default Optional<DualRounds> rounds(DualRounds.Limits limits, Workspace workspace) {
    return Optional.empty();
  }
}
