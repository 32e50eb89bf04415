package org.fenchel.program.internal.simplex;

import org.fenchel.kernel.SparseMatrix;

/** {@code ρᵀ[A I]}, at a cost that follows the rows which {@code ρ} touches if they are few. */
final class RowProduct {
  /** Listing an entry as it is made costs about as much as scanning this many afterwards. */
  private static final int LISTING = 3;

  /** The product, by variable. */
  final double[] values;

  private final ComputationalForm form;
  private final int[] rows;
  private final int[] listed;
  private final boolean[] isListed;
  private int size;

  RowProduct(ComputationalForm form) {
    this.form = form;
    values = new double[form.variables];
    rows = new int[form.rows];
    listed = new int[form.variables];
    isListed = new boolean[form.variables];
  }

  /** Returns the number of entries that are more than noise. */
  int size() {
    return size;
  }

  /** Returns the variable of one of those entries. They are in no order. */
  int variable(int k) {
    return listed[k];
  }

  void multiply(double[] rho) {
    for (int k = 0; k < size; k++) {
      values[listed[k]] = 0;
    }
    size = 0;
    int count = 0;
    long terms = 0;
    int[] starts = form.byRow.rowStarts();
    for (int i = 0; i < rho.length; i++) {
      if (Math.abs(rho[i]) > Tableau.NOISE) {
        rows[count++] = i;
        terms += starts[i + 1] - starts[i];
      }
    }
    boolean sparse = LISTING * terms < form.structurals;
    for (int k = 0; k < count; k++) {
      form.addRow(rows[k], rho[rows[k]], values);
      if (sparse) {
        list(rows[k]);
      }
    }
    dropNoise(sparse);
    for (int k = 0; k < count; k++) {
      listed[size++] = form.structurals + rows[k];
    }
  }

  private void list(int row) {
    SparseMatrix a = form.byRow;
    for (int k = a.rowStarts()[row]; k < a.rowStarts()[row + 1]; k++) {
      int j = a.columnIndices()[k];
      if (!isListed[j]) {
        isListed[j] = true;
        listed[size++] = j;
      }
    }
  }

  private void dropNoise(boolean sparse) {
    int candidates = sparse ? size : form.structurals;
    int kept = 0;
    for (int k = 0; k < candidates; k++) {
      int j = sparse ? listed[k] : k;
      isListed[j] = false;
      if (Math.abs(values[j]) > Tableau.NOISE) {
        listed[kept++] = j;
      } else {
        values[j] = 0;
      }
    }
    size = kept;
  }
}
