package org.fenchel.kernel.internal.factor;

import org.fenchel.kernel.internal.Dense;

/** A rectangle of a row-major matrix, whose rows need not follow each other in memory. */
final class Window {
  final double[] data;
  final int rows;
  final int columns;
  final int stride;
  private final int offset;

  Window(double[] data, int offset, int rows, int columns, int stride) {
    this.data = data;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  static Window of(Dense matrix) {
    return new Window(
        matrix.doubles(), matrix.offset(), matrix.rows(), matrix.columns(), matrix.columns());
  }

  /** Returns the position of an entry in {@link #data}. */
  int at(int row, int column) {
    return offset + row * stride + column;
  }

  Window part(int top, int left, int height, int width) {
    return new Window(data, at(top, left), height, width, stride);
  }

  boolean isContiguous() {
    return stride == columns;
  }

  void copyTo(Window target) {
    for (int i = 0; i < rows; i++) {
      System.arraycopy(data, at(i, 0), target.data, target.at(i, 0), columns);
    }
  }
}
