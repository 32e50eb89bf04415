package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.gram.KernelFormula;

/** The primitives from which kernel matrices are made. */
public interface GramKernels {
  /** Copies the chosen rows of {@code source} to the rows of {@code out}. */
  void gatherRows(Dense source, Indices rows, Dense out);

  /** {@code out[r][c] = ⟨a[aRows[r]], b[bRows[c]]⟩}. */
  void sparseDots(Csr a, Indices aRows, Csr b, Indices bRows, Dense out);

  /** Turns dot products into kernel values, given the squared norm of each row and column. */
  void applyFormula(KernelFormula formula, Dense rowNorms, Dense columnNorms, Dense dots);
}
