package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;

/** Work on a batch of distinct rows, in any order. The output overlaps no operand. */
public interface RowKernels {
  /** {@code out[k] = x[rows[k]]}. */
  void gather(Dense x, Indices rows, Dense out);

  /** {@code out[rows[k]] = x[k]}. */
  void scatter(Dense x, Indices rows, Dense out);

  /** {@code out[k] = ⟨a[rows[k]], x⟩}. */
  void times(Dense a, Indices rows, Dense x, Dense out);

  /** {@code out[k] = ⟨a[rows[k]], x⟩}. */
  void times(Csr a, Indices rows, Dense x, Dense out);

  /** {@code out += α·Σ coefficients[k]·a[rows[k]]}. */
  void addScaled(double alpha, Dense a, Indices rows, Dense coefficients, Dense out);

  /** {@code out += α·Σ coefficients[k]·a[rows[k]]}, only in the columns that have entries. */
  void addScaled(double alpha, Csr a, Indices rows, Dense coefficients, Dense out);
}
