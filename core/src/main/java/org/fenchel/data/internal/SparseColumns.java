package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;

/**
 * Compressed columns. One that is over half full is filled and centred, since its mean could dwarf
 * its spread. The mean of any other is at most its spread, so taking it off later cancels nothing.
 */
public final class SparseColumns extends CentredColumns {
  private final int[] starts;
  private final int[] places;
  private final double[] values;

  /** Wraps columns as they are, and does not measure them. */
  SparseColumns(SparseMatrix transposed) {
    super(transposed.columns(), transposed.rows(), false);
    starts = transposed.rowStarts();
    places = transposed.columnIndices();
    values = transposed.values();
  }

  SparseColumns(SparseMatrix transposed, boolean intercept, boolean standardize) {
    super(transposed.columns(), transposed.rows(), intercept);
    int[] given = transposed.rowStarts();
    starts = new int[count + 1];
    for (int j = 0; j < count; j++) {
      int length = given[j + 1] - given[j];
      starts[j + 1] = Math.addExact(starts[j], intercept && length > rows / 2 ? rows : length);
    }
    boolean same = starts[count] == given[count];
    places = same ? transposed.columnIndices() : new int[starts[count]];
    values = same ? transposed.values() : new double[starts[count]];
    for (int j = 0; j < count; j++) {
      if (!same) {
        copy(transposed, j);
      }
      prepare(j, values, starts[j], starts[j + 1], standardize);
    }
  }

  private void copy(SparseMatrix transposed, int j) {
    int from = transposed.rowStarts()[j];
    int length = transposed.rowStarts()[j + 1] - from;
    if (length == entries(j)) {
      System.arraycopy(transposed.columnIndices(), from, places, starts[j], length);
      System.arraycopy(transposed.values(), from, values, starts[j], length);
      return;
    }
    for (int i = 0; i < rows; i++) {
      places[starts[j] + i] = i;
    }
    for (int e = from; e < from + length; e++) {
      values[starts[j] + transposed.columnIndices()[e]] = transposed.values()[e];
    }
  }

  /** Zeroes {@code v} wherever a column has an entry. */
  public void erase(int j, double[] v) {
    for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
      v[places[e]] = 0;
    }
  }

  @Override
  public int entries(int j) {
    return starts[j + 1] - starts[j];
  }

  @Override
  public int row(int j, int entry) {
    return places[starts[j] + entry];
  }

  @Override
  public double value(int j, int entry) {
    return values[starts[j] + entry];
  }

  @Override
  public double dot(int j, double[] v) {
    // Two sums hide the latency of addition.
    double even = 0;
    double odd = 0;
    int e = starts[j];
    int end = starts[j + 1];
    for (; e + 1 < end; e += 2) {
      even += values[e] * v[places[e]];
      odd += values[e + 1] * v[places[e + 1]];
    }
    return e < end ? even + odd + values[e] * v[places[e]] : even + odd;
  }

  @Override
  public double square(int j, double[] weights) {
    double sum = 0;
    for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
      sum += values[e] * values[e] * weights[places[e]];
    }
    return sum;
  }

  @Override
  public void add(int j, double a, double[] weights, double[] v) {
    for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
      v[places[e]] += a * weights[places[e]] * values[e];
    }
  }

  @Override
  Matrix placedIn(Workspace workspace) {
    Dense entries = workspace.place(Dense.wrap(values, Shape.of(values.length)), Precision.F64);
    return new Csr(count, rows, workspace.place(starts), workspace.place(places), entries);
  }

  @Override
  public LinearOperator operator(double[] factors, OptionalDouble constant) {
    int extra = constant.isPresent() ? 1 : 0;
    int[] firsts = Arrays.copyOf(starts, count + 1 + extra);
    firsts[count + extra] = Math.addExact(values.length, extra * rows);
    int[] indices = Arrays.copyOf(places, firsts[count + extra]);
    double[] scaled = new double[indices.length];
    for (int j = 0; j < count; j++) {
      for (int e = starts[j]; e < starts[j + 1]; e++) {
        scaled[e] = factors[j] * values[e];
      }
    }
    for (int e = values.length; e < scaled.length; e++) {
      indices[e] = e - values.length;
      scaled[e] = constant.orElseThrow();
    }
    return Operators.sparse(SparseMatrix.wrap(rows, firsts, indices, scaled).transpose());
  }
}
