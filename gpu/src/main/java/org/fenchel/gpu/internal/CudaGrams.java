package org.fenchel.gpu.internal;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.gram.KernelFormula;

/** Launches the primitives of {@code grams.cuh}. */
record CudaGrams(Launcher launcher) implements GramKernels {
  @Override
  public void gatherRows(Dense source, Indices rows, Dense out) {
    launcher.elements(
        "GatherRows", rows.length() * source.columns(), source.columns(), source, rows, out);
  }

  @Override
  public void sparseDots(Csr a, Indices aRows, Csr b, Indices bRows, Dense out) {
    launcher.elements(
        "SparseDots", aRows.length() * bRows.length(), bRows.length(), a, aRows, b, bRows, out);
  }

  @Override
  public void applyFormula(KernelFormula formula, Dense rowNorms, Dense columnNorms, Dense dots) {
    int width = columnNorms.length();
    launcher.elements(
        "ApplyFormula", rowNorms.length() * width, width, formula, rowNorms, columnNorms, dots);
  }
}
