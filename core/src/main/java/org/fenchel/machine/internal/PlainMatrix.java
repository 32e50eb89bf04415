package org.fenchel.machine.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;

/** A matrix on the heap with textbook arithmetic, to check results without using any kernel. */
final class PlainMatrix {
  final int rows;
  final int columns;
  final double[] entries;

  /** The entry at each row and column. */
  interface Formula {
    double at(int row, int column);
  }

  PlainMatrix(int rows, int columns, double[] entries) {
    this.rows = rows;
    this.columns = columns;
    this.entries = entries;
  }

  static PlainMatrix of(Dense array) {
    return new PlainMatrix(array.rows(), array.columns(), array.toDoubleArray());
  }

  static PlainMatrix of(int rows, int columns, Formula formula) {
    double[] entries = new double[rows * columns];
    Arrays.setAll(entries, index -> formula.at(index / columns, index % columns));
    return new PlainMatrix(rows, columns, entries);
  }

  double get(int row, int column) {
    return entries[row * columns + column];
  }

  /** Returns a copy between guard zones. */
  Dense in(Arena arena) {
    return arena.of(entries, arena.precision(), rows, columns);
  }

  PlainMatrix transposed() {
    return of(columns, rows, (i, j) -> get(j, i));
  }

  /** Returns the symmetric matrix with this lower triangle. */
  PlainMatrix mirrored() {
    return of(rows, columns, (i, j) -> get(Math.max(i, j), Math.min(i, j)));
  }

  PlainMatrix triangle(boolean lower) {
    return of(rows, columns, (i, j) -> (lower ? j <= i : j >= i) ? get(i, j) : 0);
  }

  PlainMatrix times(PlainMatrix other) {
    return of(
        rows,
        other.columns,
        (i, j) -> {
          double sum = 0;
          for (int k = 0; k < columns; k++) {
            sum += get(i, k) * other.get(k, j);
          }
          return sum;
        });
  }
}
