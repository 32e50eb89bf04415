package org.fenchel.data.internal;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.linalg.internal.HostVectors;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * The points as the solvers see them: a matrix whose last column is the bias, or zero without one.
 * Wide data loses the columns that no point uses. Other forms of it are made when first needed.
 */
public final class DesignMatrix {
  /** From this share of stored entries on, dense products beat sparse ones. */
  private static final double DENSE_SHARE = 0.25;

  /** Below this many entries for each column, empty columns are worth removing. */
  private static final int THIN_COLUMNS = 16;

  private static final int ROWS_PER_TASK = 512;

  /** The bound's allowance is worked out column by column if it is over this share of the gap. */
  private static final double NEGLIGIBLE = 1e-4;

  private final double gap;
  private final Samples samples;
  private final double bias;
  private final Workers workers;
  private final @Nullable Dense dense;

  /** The feature index of each column but the last. */
  private final int[] features;

  private final double[] squaredNorms;
  private final double squaredRadius;
  private final boolean full;
  private @Nullable SparseRows rows;
  private @Nullable SparseMatrix columns;
  private @Nullable ColumnRanges ranges;

  /** Takes the least relative gap that its bounds are meant to show. */
  public DesignMatrix(Samples samples, double bias, double gap, Workers workers) {
    this.gap = gap;
    this.samples = samples;
    this.bias = Math.max(0, bias);
    this.workers = workers;
    if (samples.sparse().isPresent()) {
      SparseMatrix matrix = samples.sparse().get();
      dense = null;
      int[] slots = matrix.columnIndices();
      if (matrix.entries() < (long) THIN_COLUMNS * matrix.columns()) {
        slots = new int[slots.length];
        features = compact(samples, matrix.columnIndices(), slots);
      } else {
        features = Ranges.of(samples.firstIndex(), matrix.columns());
      }
      rows = new SparseRows(matrix.rowStarts(), slots, matrix.values(), features.length, this.bias);
      double size = (double) matrix.rows() * (features.length + 1);
      full = matrix.entries() + (double) matrix.rows() >= DENSE_SHARE * size && size < 2e9;
    } else {
      dense = Dense.of(samples.dense().orElseThrow());
      features = Ranges.of(samples.firstIndex(), dense.columns());
      full = true;
    }
    squaredNorms = new double[samples.count()];
    workers.run((squaredNorms.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK, this::measureRows);
    double largest = 0;
    for (double squaredNorm : squaredNorms) {
      largest = Math.max(largest, squaredNorm);
    }
    squaredRadius = largest;
  }

  /** Numbers the columns that occur, and returns their features. */
  private static int[] compact(Samples samples, int[] columnIndices, int[] slots) {
    FeatureSlots used = new FeatureSlots(samples);
    int[] features = new int[used.count()];
    for (int e = 0; e < slots.length; e++) {
      int feature = columnIndices[e] + samples.firstIndex();
      slots[e] = used.of(feature);
      features[slots[e]] = feature;
    }
    return features;
  }

  private void measureRows(int worker, int task) {
    double[] row = new double[dense == null ? 0 : width()];
    for (int i = task * ROWS_PER_TASK; i < Math.min(count(), (task + 1) * ROWS_PER_TASK); i++) {
      if (dense == null) {
        squaredNorms[i] = rows().squaredNorm(i);
      } else {
        expand(i, row);
        squaredNorms[i] = HostVectors.dot(row, row);
      }
    }
  }

  public int count() {
    return squaredNorms.length;
  }

  public int width() {
    return features.length + 1;
  }

  /** Returns the feature index of a column other than the last. */
  public int feature(int column) {
    return features[column];
  }

  /** Returns whether matrix products suit it. */
  public boolean isDense() {
    return full;
  }

  public Workers workers() {
    return workers;
  }

  public double[] squaredNorms() {
    return squaredNorms;
  }

  /** Returns the largest squared norm of a row, which is NaN if a value is. */
  public double squaredRadius() {
    return squaredRadius;
  }

  public synchronized ColumnRanges ranges() {
    if (ranges == null) {
      ranges = new ColumnRanges(width());
      if (dense == null) {
        rows().addTo(ranges);
      } else {
        double[] row = new double[width()];
        for (int i = 0; i < count(); i++) {
          expand(i, row);
          for (int j = 0; j < row.length; j++) {
            ranges.include(j, row[j]);
          }
        }
      }
    }
    return ranges;
  }

  /** Returns how far rounding can have moved {@code Xᵀβ}, in norm, given {@code ‖β‖₁}. */
  public double productError(double mass) {
    return Rounding.allowance(mass * Math.sqrt(squaredRadius), count());
  }

  /**
   * Returns a bound on the optimum under an ℓ2 penalty. The loss's part of the dual is concave and
   * 0 at 0, so the dual objective at {@code tβ} is at least {@code t·dual − ½t²‖Xᵀβ‖²}.
   *
   * @param dual the loss's part at {@code β}, less its rounding
   * @param product {@code Xᵀβ} as it was computed, with a row for each column
   */
  public double ridgeBound(double dual, double[] beta, double[] product) {
    double mass = HostVectors.norm1(beta);
    double squaredNorm = HostVectors.dot(product, product);
    // ‖p + e‖² ≤ ‖p‖² + 2·Σ|pⱼeⱼ| + ‖e‖²
    double error = productError(mass);
    double cross = error * Math.sqrt(squaredNorm);
    if (cross > NEGLIGIBLE * gap * Math.abs(dual)) {
      ColumnRanges known = ranges();
      int vectors = product.length / width();
      double sum = 0;
      for (int at = 0; at < product.length; at++) {
        sum += known.magnitude(at / vectors) * Math.abs(product[at]);
      }
      cross = Math.min(cross, Rounding.allowance(mass * sum, count()));
    }
    squaredNorm += 2 * cross + error * error + Rounding.allowance(squaredNorm, product.length);
    double t = dual >= squaredNorm ? 1 : dual > 0 ? dual / squaredNorm : 0;
    return t * (dual - t * squaredNorm / 2);
  }

  /** Writes a row in full. Threads may do so at once. */
  public void expand(int row, double[] out) {
    if (dense == null) {
      rows().expand(row, out);
      return;
    }
    int start = row * features.length;
    for (int j = 0; j < features.length; j++) {
      out[j] = dense.get(start + j);
    }
    out[features.length] = bias;
  }

  public SparseRows rows() {
    if (rows == null) {
      SparseMatrix matrix = RowCursor.select(samples, Ranges.of(0, count()));
      int[] slots = matrix.columnIndices();
      for (int e = 0; e < slots.length; e++) {
        slots[e] -= samples.firstIndex();
      }
      rows = new SparseRows(matrix.rowStarts(), slots, matrix.values(), features.length, bias);
    }
    return rows;
  }

  /** Returns the transpose. */
  public SparseMatrix columns() {
    if (columns == null) {
      columns = rows().transpose();
    }
    return columns;
  }
}
