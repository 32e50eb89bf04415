package org.fenchel.kernel.internal.gram;

import org.fenchel.kernel.Device;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.HostStorage;

/**
 * An RBF kernel matrix from the differences of points, on the host. It is for features so large
 * that {@code ‖x‖² + ‖y‖² − 2x·y} cancels even in {@code f64}, and is accurate but slow.
 *
 * <p>Here the points' squared norms hold only what lies outside the matrix's columns.
 */
public final class DifferenceGram implements Gram {
  private final double gamma;

  private final Workers workers;
  private final Matrix rowMatrix;
  private final Matrix columnMatrix;
  private final Dense rowOutside;
  private final Dense columnOutside;
  private int[] selected = new int[0];

  public DifferenceGram(double gamma, Points rowPoints, Points columnPoints, Workers workers) {
    this.gamma = gamma;
    this.workers = workers;
    rowMatrix = onHost(rowPoints.matrix());
    columnMatrix = onHost(columnPoints.matrix());
    rowOutside = rowPoints.squaredNorms().toHost();
    columnOutside = columnPoints.squaredNorms().toHost();
  }

  private static Matrix onHost(Matrix matrix) {
    if (matrix instanceof Csr sparse && sparse.values().device() != Device.HOST) {
      return new Csr(
          sparse.rows(),
          sparse.columns(),
          onHost(sparse.rowStarts()),
          onHost(sparse.columnIndices()),
          sparse.values().toHost());
    }
    return matrix instanceof Dense dense ? dense.toHost() : matrix;
  }

  private static Indices onHost(Indices indices) {
    return new Indices(new HostStorage(indices.toArray()), 0, indices.length());
  }

  @Override
  public void selectColumns(Indices columns) {
    selected = columns.toArray();
  }

  @Override
  public void compute(Indices rows, Dense out) {
    int[] chosen = rows.toArray();
    Dense values = out.toHost();
    workers.run(
        chosen.length,
        (worker, r) -> {
          for (int c = 0; c < selected.length; c++) {
            values.set(r * selected.length + c, value(chosen[r], selected[c]));
          }
        });
    if (out.device() != Device.HOST) {
      out.send(values);
    }
  }

  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    int[] chosen = rows.toArray();
    double[] totals = sums.toDoubleArray();
    workers.run(
        selected.length,
        (worker, c) -> {
          for (int r = 0; r < chosen.length; r++) {
            double value = value(chosen[r], selected[c]);
            for (int t = 0; t < sums.rows(); t++) {
              totals[t * selected.length + c] += coefficients[t * chosen.length + r] * value;
            }
          }
        });
    sums.write(totals);
  }

  private double value(int row, int column) {
    double inside =
        rowMatrix instanceof Dense dense
            ? distance(dense, row, (Dense) columnMatrix, column)
            : distance((Csr) rowMatrix, row, (Csr) columnMatrix, column);
    return StrictMath.exp(-gamma * (inside + rowOutside.get(row) + columnOutside.get(column)));
  }

  private static double distance(Dense a, int aRow, Dense b, int bRow) {
    int width = a.columns();
    double sum = 0;
    for (int k = 0; k < width; k++) {
      double difference = a.get(aRow * width + k) - b.get(bRow * width + k);
      sum += difference * difference;
    }
    return sum;
  }

  private static double distance(Csr a, int aRow, Csr b, int bRow) {
    int i = a.rowStarts().get(aRow);
    int j = b.rowStarts().get(bRow);
    int aEnd = a.rowStarts().get(aRow + 1);
    int bEnd = b.rowStarts().get(bRow + 1);
    double sum = 0;
    while (i < aEnd || j < bEnd) {
      int order =
          i == aEnd
              ? 1
              : j == bEnd
                  ? -1
                  : Integer.compare(a.columnIndices().get(i), b.columnIndices().get(j));
      double difference =
          (order <= 0 ? a.values().get(i++) : 0) - (order >= 0 ? b.values().get(j++) : 0);
      sum += difference * difference;
    }
    return sum;
  }
}
