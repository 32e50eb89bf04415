package org.fenchel.kernel.internal;

import java.util.BitSet;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;

/**
 * A sparse matrix in compressed sparse row form, on the device and in the precision of a solve.
 *
 * @param repeats the rows known to equal the previous row shifted right by one column. A stencil's
 *     matrix is mostly such rows, and a back end may multiply by them without reading them
 */
public record Csr(
    int rows, int columns, Indices rowStarts, Indices columnIndices, Dense values, BitSet repeats)
    implements Matrix {
  public Csr(int rows, int columns, Indices rowStarts, Indices columnIndices, Dense values) {
    this(rows, columns, rowStarts, columnIndices, values, new BitSet(0));
  }

  static BitSet repeatsOf(SparseMatrix matrix) {
    int[] starts = matrix.rowStarts();
    int[] columns = matrix.columnIndices();
    double[] values = matrix.values();
    BitSet repeats = new BitSet();
    for (int row = 1; row < matrix.rows(); row++) {
      int length = starts[row + 1] - starts[row];
      boolean same = length > 0 && length == starts[row] - starts[row - 1];
      for (int entry = starts[row]; same && entry < starts[row + 1]; entry++) {
        same =
            columns[entry] == columns[entry - length] + 1
                && values[entry] == values[entry - length];
      }
      repeats.set(row, same);
    }
    return repeats;
  }

  @Override
  public Precision precision() {
    return values.precision();
  }
}
