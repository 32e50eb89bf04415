package org.fenchel.program.internal.pdhg;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.internal.Triplets;

/**
 * An order of a matrix's rows in which neighbours have the same length. A processor then predicts
 * where each short row ends, and the threads of a GPU finish together. Rows stay within a window of
 * their place, so whatever locality the matrix has is kept.
 */
final class RowOrder {
  private static final int WINDOW = 4096;

  /** The new place of each row. */
  private final int[] places;

  private RowOrder(int[] lengths) {
    long[] keys = new long[lengths.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (long) lengths[i] << Integer.SIZE | i;
    }
    for (int from = 0; from < keys.length; from += WINDOW) {
      Arrays.sort(keys, from, Math.min(keys.length, from + WINDOW));
    }
    places = new int[keys.length];
    for (int place = 0; place < keys.length; place++) {
      places[(int) keys[place]] = place;
    }
  }

  static RowOrder ofRows(SparseMatrix matrix) {
    int[] lengths = new int[matrix.rows()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = matrix.rowStarts()[i + 1] - matrix.rowStarts()[i];
    }
    return new RowOrder(lengths);
  }

  static RowOrder ofColumns(SparseMatrix matrix) {
    int[] lengths = new int[matrix.columns()];
    for (int column : matrix.columnIndices()) {
      lengths[column]++;
    }
    return new RowOrder(lengths);
  }

  double[] apply(double[] values) {
    double[] ordered = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      ordered[places[i]] = values[i];
    }
    return ordered;
  }

  /** Returns the matrix with its rows in this order and its columns in another. */
  SparseMatrix apply(SparseMatrix matrix, RowOrder columns) {
    Triplets entries = new Triplets();
    for (int i = 0; i < places.length; i++) {
      for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
        entries.add(places[i], columns.places[matrix.columnIndices()[k]], matrix.values()[k]);
      }
    }
    return entries.toMatrix(matrix.rows(), matrix.columns());
  }

  double[] undo(double[] ordered) {
    double[] values = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      values[i] = ordered[places[i]];
    }
    return values;
  }
}
