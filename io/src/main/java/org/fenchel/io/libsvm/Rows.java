package org.fenchel.io.libsvm;

import java.util.List;
import org.fenchel.kernel.SparseMatrix;

/** Parsed lines: their leading numbers, row after row, and their sparse entries. */
final class Rows {
  private final double[] heads;
  private final int[] rowEnds;
  private final int[] indices;
  private final double[] values;
  private final int maxIndex;

  Rows(double[] heads, int[] rowEnds, int[] indices, double[] values, int maxIndex) {
    this.heads = heads;
    this.rowEnds = rowEnds;
    this.indices = indices;
    this.values = values;
    this.maxIndex = maxIndex;
  }

  /** Joins parts, whose entries must fit one array. */
  static Rows join(List<Rows> parts) {
    int headCount = 0;
    int rows = 0;
    int entries = 0;
    int maxIndex = -1;
    for (Rows part : parts) {
      headCount += part.heads.length;
      rows += part.count();
      entries += part.indices.length;
      maxIndex = Math.max(maxIndex, part.maxIndex);
    }
    Rows all =
        new Rows(
            new double[headCount], new int[rows], new int[entries], new double[entries], maxIndex);
    int head = 0;
    int row = 0;
    int entry = 0;
    for (Rows part : parts) {
      System.arraycopy(part.heads, 0, all.heads, head, part.heads.length);
      System.arraycopy(part.indices, 0, all.indices, entry, part.indices.length);
      System.arraycopy(part.values, 0, all.values, entry, part.values.length);
      for (int end : part.rowEnds) {
        all.rowEnds[row++] = entry + end;
      }
      head += part.heads.length;
      entry += part.indices.length;
    }
    return all;
  }

  int count() {
    return rowEnds.length;
  }

  /** Returns how many numbers the rows hold. */
  long size() {
    return (long) heads.length + indices.length;
  }

  double[] heads() {
    return heads;
  }

  /** Returns the entries, with the indices as column numbers. */
  SparseMatrix matrix() {
    int[] rowStarts = new int[count() + 1];
    System.arraycopy(rowEnds, 0, rowStarts, 1, count());
    return SparseMatrix.wrap(maxIndex + 1, rowStarts, indices, values);
  }
}
