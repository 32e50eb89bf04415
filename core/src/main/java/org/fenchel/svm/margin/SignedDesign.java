package org.fenchel.svm.margin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Objects;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.ColumnStatistics;
import org.fenchel.data.internal.DesignMatrix;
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
    DesignMatrix x = DesignMatrix.of(samples, new FeatureSlots(samples));
    ColumnStatistics statistics = x.statistics();
    this.rows = x.count();
    this.columns = Math.max(1, x.features());
    this.positives = classes.size(0);
    this.maxIndex = samples.maxIndex();
    this.features = x.featureIndices();
    this.centre = new double[columns];
    this.ranges = new double[columns];
    this.magnitudes = new double[columns];
    Arrays.setAll(centre, statistics::mean);
    Arrays.setAll(ranges, statistics::range);
    Arrays.setAll(magnitudes, statistics::magnitude);
    if (!Arrays.stream(centre).allMatch(Double::isFinite)) {
      requireFinite(samples);
    }
    long entries = statistics.nonZeros();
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
    this.dense = isDense ? denseRows(x) : null;
    this.sparse = isDense ? null : sparseRows(x);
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

  private static void requireFinite(Samples samples) {
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < samples.count(); r++) {
      for (int k = 0, length = row.moveTo(r); k < length; k++) {
        if (!Double.isFinite(row.value(k))) {
          throw new IllegalArgumentException(
              String.format(
                  Locale.ROOT,
                  "Point %d has the value %s for feature %d.",
                  r + 1,
                  row.value(k),
                  row.index(k)));
        }
      }
    }
  }

  private Dense denseRows(DesignMatrix x) {
    double[] z = new double[rows * columns];
    for (int i = 0; i < rows; i++) {
      x.expandFeatures(classes.rows()[i], z, i * columns);
      double factor = sign(i) / unit;
      for (int j = 0; j < columns; j++) {
        z[i * columns + j] = factor * (z[i * columns + j] - centre[j]);
      }
    }
    return Dense.wrap(z, Shape.of(rows, columns));
  }

  private SparseMatrix sparseRows(DesignMatrix x) {
    SparseMatrix z = x.select(classes.rows()).sparse();
    int firstNegative = z.rowStarts()[positives];
    for (int e = 0; e < z.entries(); e++) {
      z.values()[e] /= e < firstNegative ? unit : -unit;
    }
    return z;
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
