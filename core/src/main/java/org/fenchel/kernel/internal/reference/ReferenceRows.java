package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.RowKernels;

final class ReferenceRows implements RowKernels {
  static final RowKernels INSTANCE = new ReferenceRows();

  private ReferenceRows() {}

  @Override
  public void gather(Dense x, Indices rows, Dense out) {
    for (int k = 0; k < rows.length(); k++) {
      out.set(k, x.get(rows.get(k)));
    }
  }

  @Override
  public void scatter(Dense x, Indices rows, Dense out) {
    for (int k = 0; k < rows.length(); k++) {
      out.set(rows.get(k), x.get(k));
    }
  }

  @Override
  public void times(Dense a, Indices rows, Dense x, Dense out) {
    int width = a.columns();
    for (int k = 0; k < rows.length(); k++) {
      double sum = 0;
      for (int j = 0; j < width; j++) {
        sum += a.get(rows.get(k) * width + j) * x.get(j);
      }
      out.set(k, sum);
    }
  }

  @Override
  public void times(Csr a, Indices rows, Dense x, Dense out) {
    for (int k = 0; k < rows.length(); k++) {
      int row = rows.get(k);
      double sum = 0;
      for (int e = a.rowStarts().get(row); e < a.rowStarts().get(row + 1); e++) {
        sum += a.values().get(e) * x.get(a.columnIndices().get(e));
      }
      out.set(k, sum);
    }
  }

  @Override
  public void addScaled(double alpha, Dense a, Indices rows, Dense coefficients, Dense out) {
    int width = a.columns();
    for (int j = 0; j < width; j++) {
      double sum = 0;
      for (int k = 0; k < rows.length(); k++) {
        sum += coefficients.get(k) * a.get(rows.get(k) * width + j);
      }
      out.set(j, out.get(j) + alpha * sum);
    }
  }

  @Override
  public void addScaled(double alpha, Csr a, Indices rows, Dense coefficients, Dense out) {
    for (int k = 0; k < rows.length(); k++) {
      int row = rows.get(k);
      for (int e = a.rowStarts().get(row); e < a.rowStarts().get(row + 1); e++) {
        int j = a.columnIndices().get(e);
        out.set(j, out.get(j) + alpha * coefficients.get(k) * a.values().get(e));
      }
    }
  }
}
