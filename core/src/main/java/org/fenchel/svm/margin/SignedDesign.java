package org.fenchel.svm.margin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * The problem as the methods see it: {@code min ½‖w‖² + C·Σ max(0, 1 − zᵢ·w − yᵢb)}, where a hard
 * margin has {@code C = ∞}.
 *
 * <p>The rows {@code zᵢ = yᵢ(xᵢ − centre)/unit} have the positive class first and only the features
 * that occur. Their entries are below 2. Sparse data stays sparse, and so is not centred.
 */
final class SignedDesign {
  private static final long ALWAYS_DENSE = 1 << 20;
  private static final long LARGEST_DENSE = 1 << 28;

  final int rows;
  final int columns;
  final int positives;
  final double cost;

  /** The user's objective per unit of this one. */
  final double worth;

  final @Nullable Dense dense;
  final @Nullable SparseMatrix sparse;

  /** For each column, the width of its values, and the largest before centring. */
  final double[] ranges;

  final double[] magnitudes;

  private final Classes classes;
  private final int[] features;
  private final double[] centre;
  private final double unit;
  private final int maxIndex;

  /** A {@code lambda} of 0 stands for the hard margin. */
  SignedDesign(Dataset data, double lambda) {
    Samples samples = data.samples();
    this.classes = twoClasses(data);
    FeatureSlots slots = new FeatureSlots(samples);
    this.rows = samples.count();
    this.columns = Math.max(1, slots.count());
    this.positives = classes.size(0);
    this.maxIndex = samples.maxIndex();
    this.features = new int[slots.count()];
    this.centre = new double[columns];
    this.ranges = new double[columns];
    this.magnitudes = new double[columns];
    long entries = survey(samples, slots);
    long cells = (long) rows * columns;
    boolean isDense = cells <= ALWAYS_DENSE || (cells <= 4 * entries && cells <= LARGEST_DENSE);
    double widest = 0;
    for (int j = 0; j < columns; j++) {
      widest = Math.max(widest, isDense ? ranges[j] : magnitudes[j]);
    }
    // A power of two divides exactly.
    this.unit = widest > 0 ? Math.scalb(1.0, Math.getExponent(widest)) : 1;
    this.cost = lambda == 0 ? Double.POSITIVE_INFINITY : unit * unit / (2 * lambda * rows);
    this.worth = (lambda == 0 ? 1 : 2 * lambda) / (unit * unit);
    if (!(unit > 1e-100 && unit < 1e100 && (lambda == 0 || (cost > 1e-100 && cost < 1e100)))) {
      throw new IllegalArgumentException(
          "Features of size "
              + Arguments.show(widest)
              + (lambda == 0 ? "" : " with lambda " + Arguments.show(lambda))
              + " are out of range. Scale the features to about -1 to 1.");
    }
    for (int j = 0; j < columns; j++) {
      centre[j] = isDense ? centre[j] : 0;
      ranges[j] /= unit;
      magnitudes[j] /= unit;
    }
    this.dense = isDense ? denseRows(samples, slots) : null;
    this.sparse = isDense ? null : sparseRows(samples, slots, Math.toIntExact(entries));
  }

  private static Classes twoClasses(Dataset data) {
    Classes classes = new Classes(data.labels());
    if (classes.count() != 2) {
      throw new IllegalArgumentException(
          "The textbook SVM separates two classes, but the data has "
              + classes.count()
              + (classes.count() > 2 ? ". Choose two, as with Dataset.select()." : "."));
    }
    return classes;
  }

  /** Finds each column's feature, mean and extremes, and returns the number of entries. */
  private long survey(Samples samples, FeatureSlots slots) {
    double[] low = new double[columns];
    double[] high = new double[columns];
    int[] counts = new int[columns];
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < rows; r++) {
      int length = row.moveTo(r);
      for (int k = 0; k < length; k++) {
        int j = slots.of(row.index(k));
        double value = row.value(k);
        if (!Double.isFinite(value)) {
          throw new IllegalArgumentException(
              "Point "
                  + (r + 1)
                  + " has the value "
                  + value
                  + " for feature "
                  + row.index(k)
                  + ".");
        }
        boolean first = counts[j]++ == 0;
        low[j] = first || value < low[j] ? value : low[j];
        high[j] = first || value > high[j] ? value : high[j];
        centre[j] += value / rows;
        features[j] = row.index(k);
      }
    }
    long entries = 0;
    for (int j = 0; j < columns; j++) {
      magnitudes[j] = Math.max(Math.abs(low[j]), Math.abs(high[j]));
      ranges[j] = counts[j] == rows ? high[j] - low[j] : Math.max(0, high[j]) - Math.min(0, low[j]);
      centre[j] = ranges[j] == 0 ? low[j] : centre[j];
      entries += counts[j];
    }
    return entries;
  }

  private Dense denseRows(Samples samples, FeatureSlots slots) {
    double[] z = new double[rows * columns];
    RowCursor row = new RowCursor(samples);
    for (int i = 0; i < rows; i++) {
      int length = row.moveTo(classes.rows()[i]);
      for (int k = 0; k < length; k++) {
        z[i * columns + slots.of(row.index(k))] = row.value(k);
      }
      double factor = sign(i) / unit;
      for (int j = 0; j < columns; j++) {
        z[i * columns + j] = factor * (z[i * columns + j] - centre[j]);
      }
    }
    return Dense.wrap(z, Shape.of(rows, columns));
  }

  private SparseMatrix sparseRows(Samples samples, FeatureSlots slots, int entries) {
    int[] starts = new int[rows + 1];
    int[] indices = new int[entries];
    double[] values = new double[entries];
    RowCursor row = new RowCursor(samples);
    for (int i = 0; i < rows; i++) {
      int length = row.moveTo(classes.rows()[i]);
      for (int k = 0; k < length; k++) {
        indices[starts[i] + k] = slots.of(row.index(k));
        values[starts[i] + k] = sign(i) * row.value(k) / unit;
      }
      starts[i + 1] = starts[i] + length;
    }
    return SparseMatrix.wrap(columns, starts, indices, values);
  }

  boolean isHard() {
    return Double.isInfinite(cost);
  }

  int sign(int row) {
    return row < positives ? 1 : -1;
  }

  long entries() {
    return sparse != null ? sparse.entries() : (long) rows * columns;
  }

  LinearOperator operator() {
    return sparse != null
        ? Operators.sparse(sparse)
        : Operators.dense(Objects.requireNonNull(dense));
  }

  /** Returns a solution in the user's features and rows. */
  Hyperplane hyperplane(double[] w, double b, BitSet support) {
    double[] weights = new double[features.length];
    double bias = b;
    for (int j = 0; j < weights.length; j++) {
      weights[j] = w[j] / unit;
      bias -= weights[j] * centre[j];
    }
    int[] supportRows = new int[support.cardinality()];
    for (int i = support.nextSetBit(0), k = 0; i >= 0; i = support.nextSetBit(i + 1)) {
      supportRows[k++] = classes.rows()[i];
    }
    Arrays.sort(supportRows);
    return new Hyperplane(
        SparseMatrix.wrap(
            Math.addExact(maxIndex, 1), new int[] {0, weights.length}, features, weights),
        features.length > 0 && features[0] == 0 ? 0 : 1,
        bias,
        classes.labels(),
        supportRows);
  }
}
