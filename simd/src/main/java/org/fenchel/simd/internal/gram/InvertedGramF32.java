package org.fenchel.simd.internal.gram;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;

/**
 * The kernel matrix of sparse points. The columns are indexed by feature, so a row costs one
 * multiply-add for each feature that it shares with a column.
 */
public final class InvertedGramF32 implements Gram {
  /** Kernel values that {@link #multiply} holds at a time. */
  private static final int BATCH_ELEMENTS = 1 << 17;

  private final KernelFormula formula;
  private final Points rowPoints;
  private final Points columnPoints;
  private final Workers workers;
  private final MatrixKernels matrices;
  private final int[] featureStarts;
  private final float[][] dots;
  private final List<Dense> batchRows = new ArrayList<>();
  private int[] owners = new int[0];
  private float[] values = new float[0];
  private float[] columnNorms = new float[0];
  private float[] batch = new float[0];
  private double[] batchCoefficients = new double[0];
  private int width;

  public InvertedGramF32(
      KernelFormula formula,
      Points rowPoints,
      Points columnPoints,
      Workers workers,
      MatrixKernels matrices) {
    this.formula = formula;
    this.rowPoints = rowPoints;
    this.columnPoints = columnPoints;
    this.workers = workers;
    this.matrices = matrices;
    featureStarts = new int[columnPoints.matrix().columns() + 2];
    dots = new float[workers.threads()][0];
  }

  /** A counting sort of the columns' entries by feature. */
  @Override
  public void selectColumns(Indices columns) {
    Csr source = (Csr) columnPoints.matrix();
    width = columns.length();
    if (columnNorms.length < width) {
      columnNorms = new float[width];
    }
    Arrays.fill(featureStarts, 0);
    for (int j = 0; j < width; j++) {
      columnNorms[j] = (float) columnPoints.squaredNorms().get(columns.get(j));
      int end = source.rowStarts().get(columns.get(j) + 1);
      for (int entry = source.rowStarts().get(columns.get(j)); entry < end; entry++) {
        featureStarts[source.columnIndices().get(entry) + 2]++;
      }
    }
    for (int feature = 1; feature < featureStarts.length; feature++) {
      featureStarts[feature] += featureStarts[feature - 1];
    }
    int entries = featureStarts[featureStarts.length - 1];
    if (owners.length < entries) {
      owners = new int[owners.length == 0 ? entries : entries + entries / 4];
      values = new float[owners.length];
    }
    for (int j = 0; j < width; j++) {
      int end = source.rowStarts().get(columns.get(j) + 1);
      for (int entry = source.rowStarts().get(columns.get(j)); entry < end; entry++) {
        int at = featureStarts[source.columnIndices().get(entry) + 1]++;
        owners[at] = j;
        values[at] = (float) source.values().get(entry);
      }
    }
  }

  @Override
  public void compute(Indices rows, Dense out) {
    workers.run(
        rows.length(),
        (worker, r) -> row(worker, rows.get(r), out.floats(), out.offset() + r * width));
  }

  private void row(int worker, int point, float[] out, int oi) {
    if (dots[worker].length < width) {
      dots[worker] = new float[width];
    }
    float[] sums = dots[worker];
    Arrays.fill(sums, 0, width, 0);
    Csr source = (Csr) rowPoints.matrix();
    int end = source.rowStarts().get(point + 1);
    for (int entry = source.rowStarts().get(point); entry < end; entry++) {
      int feature = source.columnIndices().get(entry);
      scatter(
          (float) source.values().get(entry),
          featureStarts[feature],
          featureStarts[feature + 1],
          sums);
    }
    FormulaF32.apply(
        formula,
        (float) rowPoints.squaredNorms().get(point),
        columnNorms,
        0,
        sums,
        0,
        out,
        oi,
        width);
  }

  private void scatter(float value, int from, int to, float[] sums) {
    for (int at = from; at < to; at++) {
      sums[owners[at]] = Math.fma(value, values[at], sums[owners[at]]);
    }
  }

  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    int size =
        Math.min(
            rows.length(),
            Math.max(4 * workers.threads(), BATCH_ELEMENTS / Math.max(1, width)) & -4);
    if (batch.length < (long) size * width || batchCoefficients.length < size) {
      batch = new float[Math.multiplyExact(size, width)];
      batchCoefficients = new double[size];
    }
    Dense all = Dense.wrap(batch, Shape.of(batch.length));
    Shape rowShape = Shape.of(width);
    for (int first = 0; first < rows.length(); first += size) {
      int count = Math.min(size, rows.length() - first);
      compute(rows.slice(first, first + count), all);
      batchRows.clear();
      for (int r = 0; r < count; r++) {
        batchRows.add(all.view(r * width, rowShape));
      }
      for (int t = 0; t < sums.rows(); t++) {
        System.arraycopy(coefficients, t * rows.length() + first, batchCoefficients, 0, count);
        matrices.accumulate(batchRows, batchCoefficients, sums.view(t * width, rowShape));
      }
    }
  }
}
