package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;

/**
 * A scratch matrix with an array to each row. The compiler vectorises a loop over two arrays at one
 * index, but not over two offsets into one array, and reflections and rotations are such loops.
 */
final class RowArrays {
  /** This many rows are transposed at a time, to use whole cache lines on both sides. */
  private static final int BAND = 16;

  private double[][] rows = new double[0][];
  private int count;
  private int length;

  /** Returns the array if it is long enough, and otherwise a new one. */
  static double[] atLeast(double[] array, int length) {
    return array.length >= length ? array : new double[length];
  }

  /** {@code y += a·x} from one index up to another. */
  static void addScaled(double a, double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += a * x[i];
    }
  }

  /** Sets the size, after which the entries are arbitrary. */
  void resize(int newCount, int newLength) {
    if (rows.length < newCount) {
      int old = rows.length;
      rows = Arrays.copyOf(rows, newCount);
      Arrays.fill(rows, old, newCount, new double[0]);
    }
    for (int i = 0; i < newCount; i++) {
      rows[i] = atLeast(rows[i], newLength);
    }
    count = newCount;
    length = newLength;
  }

  int count() {
    return count;
  }

  int length() {
    return length;
  }

  /** Returns a row's array, which may be longer than the row. */
  double[] get(int row) {
    return rows[row];
  }

  /** Exchanges contents and not arrays, so that each row keeps the room it has grown. */
  void swap(int i, int j) {
    double[] x = rows[i];
    double[] y = rows[j];
    for (int k = 0; k < length; k++) {
      double kept = x[k];
      x[k] = y[k];
      y[k] = kept;
    }
  }

  /** Becomes a copy of a matrix, or of its transpose. */
  void load(Dense matrix, boolean transpose) {
    Window a = Window.of(matrix);
    resize(transpose ? a.columns : a.rows, transpose ? a.rows : a.columns);
    if (!transpose) {
      for (int i = 0; i < count; i++) {
        System.arraycopy(a.data, a.at(i, 0), rows[i], 0, length);
      }
      return;
    }
    for (int top = 0; top < count; top += BAND) {
      for (int k = 0; k < length; k++) {
        for (int i = top, end = Math.min(top + BAND, count); i < end; i++) {
          rows[i][k] = a.data[a.at(k, i)];
        }
      }
    }
  }

  /** Writes the rows to the rows of a matrix, or to its columns. */
  void store(Dense matrix, boolean transpose) {
    Window a = Window.of(matrix);
    if (!transpose) {
      for (int i = 0; i < count; i++) {
        System.arraycopy(rows[i], 0, a.data, a.at(i, 0), length);
      }
      return;
    }
    for (int top = 0; top < count; top += BAND) {
      for (int k = 0; k < length; k++) {
        for (int i = top, end = Math.min(top + BAND, count); i < end; i++) {
          a.data[a.at(k, i)] = rows[i][k];
        }
      }
    }
  }
}
