package org.fenchel.kernel.internal.gram;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;

/** A kernel matrix whose values all lie in a matrix on the host. */
public final class StoredGram implements Gram {
  private static final int ROWS_PER_TASK = 32;

  private final Dense matrix;
  private final MatrixKernels matrices;
  private final Workers workers;
  private final List<Dense> spans = new ArrayList<>();
  private final double[] spanSums;
  private double[] totals = new double[0];
  private int[] selected = new int[0];
  private int left;
  private int right;

  public StoredGram(Dense matrix, Kernels kernels, Workers workers) {
    this.matrix = matrix;
    this.matrices = kernels.host().matrices(matrix.precision());
    this.workers = workers;
    spanSums = new double[matrix.columns()];
  }

  @Override
  public void selectColumns(Indices columns) {
    selected = columns.toArray();
    left = matrix.columns();
    right = 0;
    for (int column : selected) {
      left = Math.min(left, column);
      right = Math.max(right, column + 1);
    }
    left = Math.min(left, right);
  }

  @Override
  public void compute(Indices rows, Dense out) {
    int[] chosen = rows.toArray();
    Dense values = out.device() == Device.HOST ? out : Dense.onHost(out.shape(), out.precision());
    workers.run(
        (chosen.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (worker, task) -> {
          int end = Math.min(chosen.length, (task + 1) * ROWS_PER_TASK);
          for (int r = task * ROWS_PER_TASK; r < end; r++) {
            copyRow(chosen[r] * matrix.columns(), values, r * selected.length);
          }
        });
    if (out.device() != Device.HOST) {
      out.storage().write(out.offset(), values.storage().hostArray(), 0, out.length());
    }
  }

  private void copyRow(int from, Dense values, int to) {
    for (int c = 0; c < selected.length; c++) {
      values.set(to + c, matrix.get(from + selected[c]));
    }
  }

  /** Adding up the whole span of the selected columns is faster than picking them from each row. */
  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    if (rows.length() == 0 || selected.length == 0) {
      return;
    }
    Shape span = Shape.of(right - left);
    spans.clear();
    for (int row : rows.toArray()) {
      spans.add(matrix.view(row * matrix.columns() + left, span));
    }
    totals = totals.length < sums.length() ? new double[sums.length()] : totals;
    sums.read(totals);
    Dense sum = Dense.wrap(spanSums, Shape.of(spanSums.length)).view(0, span);
    for (int t = 0; t < sums.rows(); t++) {
      Arrays.fill(spanSums, 0, right - left, 0);
      int first = t * rows.length();
      matrices.accumulate(
          spans,
          t == 0 ? coefficients : Arrays.copyOfRange(coefficients, first, first + rows.length()),
          sum);
      for (int c = 0; c < selected.length; c++) {
        totals[t * selected.length + c] += spanSums[selected[c] - left];
      }
    }
    sums.write(totals);
  }
}
