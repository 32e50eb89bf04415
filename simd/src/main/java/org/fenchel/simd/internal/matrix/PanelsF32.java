package org.fenchel.simd.internal.matrix;

import static org.fenchel.simd.internal.matrix.TileF32.COLUMNS;

import java.util.function.IntUnaryOperator;
import org.fenchel.kernel.Shape;

/**
 * The right operand of a product, packed in the order in which tiles read it: panels of {@link
 * TileF32#COLUMNS} columns, each stored row by row. Its memory only grows.
 */
public final class PanelsF32 {
  /**
   * The elements of a large array begin 16 bytes into a cache line under the default collector, so
   * skipping 48 more keeps vectors from straddling two lines.
   */
  public static final int ALIGNMENT = 48 / Float.BYTES;

  private static final int MOST_SLACK = 1 << 20;

  private float[] values = new float[0];
  private int depth;
  private int columns;

  /** Makes room for a matrix of {@code depth × columns}. */
  public void resize(int newDepth, int newColumns) {
    depth = newDepth;
    columns = newColumns;
    int length = Math.toIntExact(ALIGNMENT + (long) count() * COLUMNS * depth);
    if (values.length < length) {
      // Sizes tend to creep up, and fresh pages cost as much as the packing.
      long slack = values.length == 0 ? 0 : Math.min(length / 2, MOST_SLACK);
      values = new float[(int) Math.min(Shape.MAX_SIZE, length + slack)];
    }
  }

  /** Stores four columns, from {@code column} on, whose elements are contiguous in the source. */
  void setFourColumns(int column, float[] source, int s0, int s1, int s2, int s3) {
    float[] target = values;
    int at = start(column / COLUMNS) + column % COLUMNS;
    for (int k = 0; k < depth; k++) {
      target[at + k * COLUMNS] = source[s0 + k];
      target[at + k * COLUMNS + 1] = source[s1 + k];
      target[at + k * COLUMNS + 2] = source[s2 + k];
      target[at + k * COLUMNS + 3] = source[s3 + k];
    }
  }

  /** Fills one panel with columns that begin in the source where {@code startOf} says. */
  public void packColumns(int panel, float[] source, IntUnaryOperator startOf) {
    int last = columns - 1;
    int end = Math.min(columns, (panel + 1) * COLUMNS);
    if (COLUMNS % 4 == 0) {
      for (int j = panel * COLUMNS; j < end; j += 4) {
        setFourColumns(
            j,
            source,
            startOf.applyAsInt(j),
            startOf.applyAsInt(Math.min(j + 1, last)),
            startOf.applyAsInt(Math.min(j + 2, last)),
            startOf.applyAsInt(Math.min(j + 3, last)));
      }
    } else {
      for (int j = panel * COLUMNS; j < end; j++) {
        int from = startOf.applyAsInt(j);
        for (int k = 0; k < depth; k++) {
          values[start(panel) + k * COLUMNS + j % COLUMNS] = source[from + k];
        }
      }
    }
  }

  /** Fills one panel from a row-major matrix whose first column is at {@code start}. */
  void packRows(int panel, float[] source, int start, int stride) {
    int width = Math.min(COLUMNS, columns - panel * COLUMNS);
    for (int k = 0; k < depth; k++) {
      System.arraycopy(
          source, start + k * stride + panel * COLUMNS, values, start(panel) + k * COLUMNS, width);
    }
  }

  /** Fills all panels from a contiguous row-major matrix, which is read in order. */
  void packAllRows(float[] source, int start) {
    for (int k = 0; k < depth; k++) {
      for (int left = 0; left < columns; left += COLUMNS) {
        int to = ALIGNMENT + left * depth + k * COLUMNS;
        System.arraycopy(
            source, start + k * columns + left, values, to, Math.min(COLUMNS, columns - left));
      }
    }
  }

  /** Returns the number of panels. What the last has beyond the columns is never used. */
  public int count() {
    return (columns + COLUMNS - 1) / COLUMNS;
  }

  int start(int panel) {
    return ALIGNMENT + panel * COLUMNS * depth;
  }

  float[] values() {
    return values;
  }

  public int depth() {
    return depth;
  }

  public int columns() {
    return columns;
  }
}
