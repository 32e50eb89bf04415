package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.linalg.internal.HostVectors;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Some features of some points as a matrix {@code X}, dense or sparse. It shares the caller's
 * memory where it can, and makes its views when they are first needed: {@link SparseRows} by rows,
 * {@link CentredColumns} by columns, and {@link DeviceDesign} for matrix products.
 *
 * <p>LIBLINEAR's bias is one more column, which is not stored. Only {@link #width} counts it.
 */
public final class DesignMatrix implements FeatureMatrix {
  /** From this share of stored entries on, dense products beat sparse ones. */
  private static final double DENSE_SHARE = 0.25;

  /** Below this many entries for each column, empty columns are worth removing. */
  private static final int THIN_COLUMNS = 16;

  private static final int ROWS_PER_TASK = 512;

  private final Samples samples;
  private final @Nullable Dense dense;
  private final double bias;
  private final Workers workers;
  private final int features;

  /** The feature index of each column, unless the columns are all those of the samples. */
  private final int @Nullable [] indices;

  private @Nullable SparseMatrix sparse;
  private @Nullable SparseRows rows;
  private @Nullable CentredColumns columns;
  private @Nullable ColumnStatistics statistics;
  private double @Nullable [] squaredNorms;
  private double squaredRadius;

  private DesignMatrix(
      Samples samples, @Nullable FeatureSlots slots, double bias, Workers workers) {
    this.samples = samples;
    this.bias = bias;
    this.workers = workers;
    dense = samples.dense().map(Dense::of).orElse(null);
    int all = dense != null ? dense.columns() : samples.sparse().orElseThrow().columns();
    indices = slots == null || slots.isRange(samples.firstIndex(), all) ? null : slots.indices();
    features = indices == null ? all : indices.length;
    if (dense == null) {
      sparse = slots == null || indices == null ? samples.sparse().orElseThrow() : compact(slots);
      rows = new SparseRows(sparse, bias);
    }
  }

  /** Takes all columns. */
  public static DesignMatrix of(Samples samples) {
    return new DesignMatrix(samples, null, 0, new Workers(1));
  }

  /** Takes some features, in ascending order. One that the samples lack is a column of zeros. */
  public static DesignMatrix of(Samples samples, FeatureSlots features) {
    return new DesignMatrix(samples, features, 0, new Workers(1));
  }

  /** Takes a bias, which is absent if negative. Wide data loses the columns that no point uses. */
  public static DesignMatrix withBias(Samples samples, double bias, Workers workers) {
    boolean thin =
        samples.sparse().filter(x -> x.entries() < (long) THIN_COLUMNS * x.columns()).isPresent();
    return new DesignMatrix(
        samples, thin ? new FeatureSlots(samples) : null, Math.max(0, bias), workers);
  }

  /** Renumbers the columns of sparse samples, and drops the entries of other features. */
  private SparseMatrix compact(FeatureSlots slots) {
    SparseMatrix given = samples.sparse().orElseThrow();
    int[] renumbered = given.columnIndices().clone();
    int kept = 0;
    for (int e = 0; e < given.entries(); e++) {
      renumbered[e] = slots.of(renumbered[e] + samples.firstIndex());
      kept += renumbered[e] >= 0 ? 1 : 0;
    }
    if (kept == given.entries()) {
      return SparseMatrix.wrap(features, given.rowStarts(), renumbered, given.values());
    }
    int[] starts = new int[count() + 1];
    double[] values = new double[kept];
    for (int i = 0, next = 0; i < count(); starts[++i] = next) {
      for (int e = given.rowStarts()[i]; e < given.rowStarts()[i + 1]; e++) {
        if (renumbered[e] >= 0) {
          renumbered[next] = renumbered[e];
          values[next++] = given.values()[e];
        }
      }
    }
    return SparseMatrix.wrap(features, starts, Arrays.copyOf(renumbered, kept), values);
  }

  /** Returns the number of rows. */
  @Override
  public int count() {
    return samples.count();
  }

  /** Returns the number of columns before the bias. */
  public int features() {
    return features;
  }

  @Override
  public int width() {
    return features + 1;
  }

  /** Returns the feature index of a column. */
  public int feature(int column) {
    return indices == null ? column + samples.firstIndex() : indices[column];
  }

  /** Returns the number of stored values. */
  public long entries() {
    return dense != null ? (long) count() * features : sparse().entries();
  }

  /** Returns the caller's dense matrix, if this is all of it. */
  public Optional<Dense> dense() {
    return Optional.ofNullable(indices == null ? dense : null);
  }

  /** Returns whether it is full enough for dense matrix products. */
  public boolean isFull() {
    double size = (double) count() * width();
    return dense != null || ((double) entries() + count() >= DENSE_SHARE * size && size < 2e9);
  }

  public Workers workers() {
    return workers;
  }

  /** Returns the squared norm of each row. */
  public synchronized double[] squaredNorms() {
    if (squaredNorms == null) {
      double[] norms = new double[count()];
      SparseRows stored = dense == null ? rows() : null;
      workers.run(
          (norms.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
          (worker, task) -> measureRows(task * ROWS_PER_TASK, stored, norms));
      for (double norm : norms) {
        squaredRadius = Math.max(squaredRadius, norm);
      }
      squaredNorms = norms;
    }
    return squaredNorms;
  }

  private void measureRows(int first, @Nullable SparseRows stored, double[] norms) {
    double[] row = new double[stored != null ? 0 : width()];
    for (int i = first; i < Math.min(norms.length, first + ROWS_PER_TASK); i++) {
      if (stored != null) {
        norms[i] = stored.squaredNorm(i);
      } else {
        expand(i, row);
        norms[i] = HostVectors.dot(row, row);
      }
    }
  }

  /** Returns the largest squared norm of a row, which is NaN if a value is. */
  @Override
  public double squaredRadius() {
    squaredNorms();
    return squaredRadius;
  }

  @Override
  public double magnitude(int column) {
    return statistics().magnitude(column);
  }

  @Override
  public void transposeTimes(double[] u, double[] out) {
    rows().transposeTimes(u, out);
  }

  public synchronized ColumnStatistics statistics() {
    if (statistics == null) {
      statistics = ColumnStatistics.of(this, dense == null ? sparse() : null, bias);
    }
    return statistics;
  }

  /** Writes a row in full, with the bias. Threads may do so at once. */
  public void expand(int row, double[] out) {
    expandFeatures(row, out, 0);
    out[features] = bias;
  }

  /** Writes the features of a row in full, from an offset on. */
  public void expandFeatures(int row, double[] out, int offset) {
    if (dense == null) {
      Objects.requireNonNull(rows).expandFeatures(row, out, offset);
    } else if (indices == null) {
      for (int j = 0, start = row * features; j < features; j++) {
        out[offset + j] = dense.get(start + j);
      }
    } else {
      gather(dense, indices, row, out, offset);
    }
  }

  private void gather(Dense all, int[] chosen, int row, double[] out, int offset) {
    for (int j = 0, width = all.columns(); j < features; j++) {
      int column = chosen[j] - samples.firstIndex();
      out[offset + j] = column >= 0 && column < width ? all.get(row * width + column) : 0;
    }
  }

  /** Returns the features in sparse form. It must not be changed. */
  public synchronized SparseMatrix sparse() {
    if (sparse == null) {
      SparseMatrix byIndex = RowCursor.select(samples, Ranges.of(0, count()));
      sparse = of(Samples.indexed(byIndex), new FeatureSlots(featureIndices())).sparse();
    }
    return sparse;
  }

  /** Returns the feature index of each column. */
  public int[] featureIndices() {
    return indices != null ? indices : Ranges.of(samples.firstIndex(), features);
  }

  public synchronized SparseRows rows() {
    if (rows == null) {
      rows = new SparseRows(sparse(), bias);
    }
    return rows;
  }

  /** Returns the columns as they are, the bias among them. */
  public synchronized CentredColumns columns() {
    if (columns == null) {
      columns = new SparseColumns(rows().transpose());
    }
    return columns;
  }

  /** Returns a copy of the features by columns, centred for an intercept and perhaps scaled. */
  public CentredColumns centredColumns(boolean intercept, boolean standardize) {
    return dense().isPresent()
        ? DenseColumns.transpose(dense().get(), intercept, standardize)
        : new SparseColumns(sparse().transpose(), intercept, standardize);
  }

  /** Returns a cursor over the rows, whose indices are the columns plus 1. */
  public RowCursor cursor() {
    return new RowCursor(dense().isPresent() ? samples : Samples.of(sparse()));
  }

  /** Returns {@code Xw + b}. Columns that {@code w} lacks count for nothing. */
  public double[] times(double[] w, double b) {
    double[] out = new double[count()];
    RowCursor row = cursor();
    for (int i = 0; i < out.length; i++) {
      double sum = 0;
      for (int e = 0, length = row.moveTo(i); e < length; e++) {
        int j = row.index(e) - 1;
        sum += j < w.length ? w[j] * row.value(e) : 0;
      }
      out[i] = sum + b;
    }
    return out;
  }

  /** Returns a copy of the features of some rows. */
  public DesignMatrix select(int[] chosen) {
    Deadline.poll(4 * entries());
    return of(
        dense().isPresent()
            ? samples.select(chosen)
            : Samples.of(RowCursor.select(Samples.indexed(sparse()), chosen)));
  }
}
