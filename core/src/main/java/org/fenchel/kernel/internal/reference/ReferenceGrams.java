package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.gram.KernelFormula;

final class ReferenceGrams implements GramKernels {
  @Override
  public void gatherRows(Dense source, Indices rows, Dense out) {
    int width = source.columns();
    for (int r = 0; r < rows.length(); r++) {
      for (int j = 0; j < width; j++) {
        out.set(r * width + j, source.get(rows.get(r) * width + j));
      }
    }
  }

  @Override
  public void sparseDots(Csr a, Indices aRows, Csr b, Indices bRows, Dense out) {
    for (int r = 0; r < aRows.length(); r++) {
      for (int c = 0; c < bRows.length(); c++) {
        out.set(r * bRows.length() + c, dot(a, aRows.get(r), b, bRows.get(c)));
      }
    }
  }

  private static double dot(Csr a, int aRow, Csr b, int bRow) {
    int i = a.rowStarts().get(aRow);
    int j = b.rowStarts().get(bRow);
    double sum = 0;
    while (i < a.rowStarts().get(aRow + 1) && j < b.rowStarts().get(bRow + 1)) {
      int order = Integer.compare(a.columnIndices().get(i), b.columnIndices().get(j));
      if (order == 0) {
        sum += a.values().get(i) * b.values().get(j);
      }
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return sum;
  }

  @Override
  public void applyFormula(KernelFormula formula, Dense rowNorms, Dense columnNorms, Dense dots) {
    for (int r = 0; r < rowNorms.length(); r++) {
      for (int c = 0; c < columnNorms.length(); c++) {
        int index = r * columnNorms.length() + c;
        dots.set(index, formula.apply(dots.get(index), rowNorms.get(r), columnNorms.get(c)));
      }
    }
  }
}
