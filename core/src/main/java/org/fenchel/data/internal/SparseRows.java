package org.fenchel.data.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;

/**
 * The host-only kernels of coordinate methods: products with one row of a sparse matrix. The bias
 * is a last column that is not stored.
 */
public final class SparseRows {
  private final int[] starts;
  private final int[] columns;
  private final double[] values;
  private final double bias;
  private final int last;

  /** Wraps rows, which the bias follows. */
  public SparseRows(SparseMatrix matrix, double bias) {
    this.starts = matrix.rowStarts();
    this.columns = matrix.columnIndices();
    this.values = matrix.values();
    this.last = matrix.columns();
    this.bias = bias;
  }

  int count() {
    return starts.length - 1;
  }

  public int width() {
    return last + 1;
  }

  /** Returns the cost of visiting a row, in entries. */
  public int work(int row) {
    return starts[row + 1] - starts[row] + 4;
  }

  /** Returns the cost of visiting all rows. */
  public long work() {
    return starts[count()] + 4L * count();
  }

  public double dot(int row, double[] w) {
    double even = bias * w[last];
    double odd = 0;
    int end = starts[row + 1];
    int e = starts[row];
    for (; e < end - 1; e += 2) {
      even += values[e] * w[columns[e]];
      odd += values[e + 1] * w[columns[e + 1]];
    }
    return even + odd + (e < end ? values[e] * w[columns[e]] : 0);
  }

  /** {@code w += a·x}. */
  public void add(int row, double a, double[] w) {
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      w[columns[e]] += a * values[e];
    }
    w[last] += a * bias;
  }

  /** {@code out = Xw}. */
  public void times(double[] w, double[] out) {
    for (int row = 0; row < out.length; row++) {
      out[row] = dot(row, w);
    }
  }

  /** {@code out = Xᵀβ}. */
  public void transposeTimes(double[] beta, double[] out) {
    Arrays.fill(out, 0);
    for (int row = 0; row < beta.length; row++) {
      if (beta[row] != 0) {
        add(row, beta[row], out);
      }
    }
  }

  /** {@code w += a·x∘x}. */
  public void addSquares(int row, double a, double[] w) {
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      w[columns[e]] += a * values[e] * values[e];
    }
    w[last] += a * bias * bias;
  }

  /** Returns the product with column {@code m} of a row-major matrix of {@code stride} columns. */
  public double dot(int row, double[] matrix, int stride, int m) {
    double sum = bias * matrix[last * stride + m];
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      sum += values[e] * matrix[columns[e] * stride + m];
    }
    return sum;
  }

  /** Sets {@code out} to the products with all columns of such a matrix. */
  public void dots(int row, double[] matrix, double[] out) {
    int stride = out.length;
    int m = 0;
    for (; m + 4 <= stride; m += 4) {
      int at = last * stride + m;
      double s0 = bias * matrix[at];
      double s1 = bias * matrix[at + 1];
      double s2 = bias * matrix[at + 2];
      double s3 = bias * matrix[at + 3];
      for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
        at = columns[e] * stride + m;
        s0 += values[e] * matrix[at];
        s1 += values[e] * matrix[at + 1];
        s2 += values[e] * matrix[at + 2];
        s3 += values[e] * matrix[at + 3];
      }
      out[m] = s0;
      out[m + 1] = s1;
      out[m + 2] = s2;
      out[m + 3] = s3;
    }
    for (; m < stride; m++) {
      out[m] = dot(row, matrix, stride, m);
    }
  }

  /** Adds {@code a·x} to column {@code m} of such a matrix. */
  public void add(int row, double a, double[] matrix, int stride, int m) {
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      matrix[columns[e] * stride + m] += a * values[e];
    }
    matrix[last * stride + m] += a * bias;
  }

  /** Adds {@code a·xxᵀ} to the lower triangle of a matrix. */
  public void addOuterProduct(int row, double a, double[][] matrix) {
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      double[] line = matrix[columns[e]];
      double factor = a * values[e];
      for (int f = starts[row]; f <= e; f++) {
        line[columns[f]] += factor * values[f];
      }
    }
    add(row, a * bias, matrix[last]);
  }

  double squaredNorm(int row) {
    double sum = bias * bias;
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      sum += values[e] * values[e];
    }
    return sum;
  }

  /** Writes a row in full. */
  public void expand(int row, double[] out) {
    expandFeatures(row, out, 0);
    out[last] = bias;
  }

  /** Writes a row but for its bias, from an offset on. */
  void expandFeatures(int row, double[] out, int offset) {
    Arrays.fill(out, offset, offset + last, 0);
    for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
      out[offset + columns[e]] = values[e];
    }
  }

  /** Returns the rows with the bias stored as their last column. */
  SparseMatrix withBias() {
    if (bias == 0) {
      return SparseMatrix.wrap(width(), starts, columns, values);
    }
    int[] begins = new int[starts.length];
    int[] indices = new int[Math.addExact(starts[count()], count())];
    double[] entries = new double[indices.length];
    for (int row = 0; row < count(); row++) {
      int length = starts[row + 1] - starts[row];
      System.arraycopy(columns, starts[row], indices, begins[row], length);
      System.arraycopy(values, starts[row], entries, begins[row], length);
      indices[begins[row] + length] = last;
      entries[begins[row] + length] = bias;
      begins[row + 1] = begins[row] + length + 1;
    }
    return SparseMatrix.wrap(width(), begins, indices, entries);
  }

  /** Returns the transpose, whose last row is the bias column. */
  SparseMatrix transpose() {
    int entries = starts[count()];
    int[] begins = new int[last + 2];
    for (int e = 0; e < entries; e++) {
      begins[columns[e] + 1]++;
    }
    begins[last + 1] = bias == 0 ? 0 : count();
    for (int j = 0; j <= last; j++) {
      begins[j + 1] = Math.addExact(begins[j + 1], begins[j]);
    }
    int[] next = begins.clone();
    int[] rows = new int[begins[last + 1]];
    double[] moved = new double[rows.length];
    for (int row = 0; row < count(); row++) {
      for (int e = starts[row], end = starts[row + 1]; e < end; e++) {
        int target = next[columns[e]]++;
        rows[target] = row;
        moved[target] = values[e];
      }
      if (bias != 0) {
        rows[next[last] + row] = row;
        moved[next[last] + row] = bias;
      }
    }
    return SparseMatrix.wrap(count(), begins, rows, moved);
  }
}
