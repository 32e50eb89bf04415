package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;

/** Columns that lie one after another in one array. */
public final class DenseColumns extends CentredColumns {
  /** A tile and its mirror image fit the first-level cache. */
  private static final int TILE = 32;

  private final double[] values;

  /** Takes the array over. */
  public DenseColumns(
      double[] values, int rows, int count, boolean intercept, boolean standardize) {
    super(rows, count, intercept);
    this.values = values;
    for (int j = 0; j < count; j++) {
      prepare(j, values, j * rows, (j + 1) * rows, standardize);
    }
  }

  static DenseColumns transpose(Dense x, boolean intercept, boolean standardize) {
    int n = x.rows();
    int p = x.columns();
    double[] values = new double[n * p];
    for (int left = 0; left < p; left += TILE) {
      for (int top = 0; top < n; top += TILE) {
        copyTile(x, top, left, values);
        Deadline.poll(4 * TILE * TILE);
      }
    }
    return new DenseColumns(values, n, p, intercept, standardize);
  }

  private static void copyTile(Dense x, int top, int left, double[] values) {
    int n = x.rows();
    int p = x.columns();
    for (int j = left; j < Math.min(p, left + TILE); j++) {
      for (int i = top, end = Math.min(n, top + TILE); i < end; i++) {
        values[j * n + i] = x.get(i * p + j);
      }
    }
  }

  /** Copies a run of one column. */
  public void copy(int j, int top, int length, double[] target, int offset) {
    System.arraycopy(values, j * rows + top, target, offset, length);
  }

  @Override
  public int entries(int j) {
    return rows;
  }

  @Override
  public int row(int j, int entry) {
    return entry;
  }

  @Override
  public double value(int j, int entry) {
    return values[j * rows + entry];
  }

  @Override
  public double dot(int j, double[] v) {
    double sum = 0;
    for (int i = 0, from = j * rows; i < rows; i++) {
      sum += values[from + i] * v[i];
    }
    return sum;
  }

  @Override
  public double square(int j, double[] weights) {
    double sum = 0;
    for (int i = 0, from = j * rows; i < rows; i++) {
      sum += values[from + i] * values[from + i] * weights[i];
    }
    return sum;
  }

  @Override
  public void add(int j, double a, double[] weights, double[] v) {
    for (int i = 0, from = j * rows; i < rows; i++) {
      v[i] += a * weights[i] * values[from + i];
    }
  }

  @Override
  Matrix placedIn(Workspace workspace) {
    Dense matrix = workspace.place(Dense.wrap(values, Shape.of(count, rows)), Precision.F64);
    workspace.hold(matrix);
    return matrix;
  }

  @Override
  public LinearOperator operator(double[] factors, OptionalDouble constant) {
    int width = count + (constant.isPresent() ? 1 : 0);
    double[] matrix = new double[Math.multiplyExact(rows, width)];
    Arrays.fill(matrix, constant.orElse(0));
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < count; j++) {
        matrix[i * width + j] = factors[j] * values[j * rows + i];
      }
      Deadline.poll(8L * count);
    }
    return Operators.dense(Tensor.wrap(matrix, rows, width));
  }
}
