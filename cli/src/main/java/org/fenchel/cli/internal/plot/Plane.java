package org.fenchel.cli.internal.plot;

import java.util.Arrays;
import java.util.function.Function;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.solver.Options;
import org.fenchel.svm.Projection;
import org.fenchel.svm.Samples;

/**
 * The plane of feature space that a plot shows: that of the data's one or two features, or that
 * through its mean along its two leading components.
 */
final class Plane {
  /** The most entries of the points that a model is handed at once. */
  private static final int BATCH_ENTRIES = 1 << 22;

  private final int[] features;
  private final double[] across;
  private final double[] up;
  private final double[] origin;
  private final int maxIndex;
  private final double density;

  Plane(Samples samples, Options options) {
    FeatureSlots slots = new FeatureSlots(samples);
    int n = slots.count();
    this.features = new int[n];
    this.across = new double[n];
    this.up = new double[n];
    this.origin = new double[n];
    this.maxIndex = samples.maxIndex();
    double[] mean = new double[n];
    double entries = 0;
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < samples.count(); r++) {
      int length = row.moveTo(r);
      entries += length;
      for (int k = 0; k < length; k++) {
        features[slots.of(row.index(k))] = row.index(k);
        mean[slots.of(row.index(k))] += row.value(k) / samples.count();
      }
    }
    this.density = entries / samples.count();
    if (n <= 2) {
      Arrays.setAll(across, j -> j == 0 ? 1 : 0);
      Arrays.setAll(up, j -> j == 1 ? 1 : 0);
      return;
    }
    int components = Math.min(2, samples.count());
    Projection projection = Projection.fit(samples, components, options);
    double[] weights = projection.weights().toDoubleArray();
    int[] projected = projection.features();
    double x = 0;
    double y = 0;
    for (int k = 0; k < projected.length; k++) {
      int j = slots.of(projected[k]);
      if (j >= 0) {
        across[j] = weights[components * k];
        up[j] = components == 2 ? weights[2 * k + 1] : 0;
        x += across[j] * mean[j];
        y += up[j] * mean[j];
      }
    }
    for (int j = 0; j < n; j++) {
      origin[j] = mean[j] - x * across[j] - y * up[j];
    }
  }

  /** Returns the number of features that occur. */
  int features() {
    return features.length;
  }

  /** Returns roughly the operations that a model with so many vectors spends on one point. */
  double price(int supportVectors) {
    return 50.0 * features.length + supportVectors * (density + 20);
  }

  /** Returns the name of the horizontal axis, 0, or of the vertical one. */
  String name(int axis) {
    return features.length > 2
        ? "component " + (axis + 1)
        : "feature " + (axis < features.length ? features[axis] : axis + 1);
  }

  /** Returns where some rows lie along an axis. */
  double[] coordinates(Samples samples, int[] rows, int axis) {
    double[] direction = axis == 0 ? across : up;
    double[] coordinates = new double[rows.length];
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < rows.length; r++) {
      int length = row.moveTo(rows[r]);
      for (int k = 0; k < length; k++) {
        coordinates[r] += row.value(k) * direction[Arrays.binarySearch(features, row.index(k))];
      }
    }
    return coordinates;
  }

  /** Returns a model's values at points of the plane. */
  double[] evaluate(Function<Samples, double[]> model, double[] x, double[] y) {
    int n = features.length;
    int batch = Math.max(1, BATCH_ENTRIES / Math.max(1, n));
    double[] results = new double[x.length];
    for (int from = 0; from < x.length; from += batch) {
      int count = Math.min(batch, x.length - from);
      int[] starts = new int[count + 1];
      int[] indices = new int[count * n];
      double[] values = new double[count * n];
      for (int r = 0; r < count; r++) {
        starts[r + 1] = (r + 1) * n;
        System.arraycopy(features, 0, indices, r * n, n);
        for (int j = 0; j < n; j++) {
          values[r * n + j] = origin[j] + x[from + r] * across[j] + y[from + r] * up[j];
        }
      }
      Samples points = Samples.indexed(SparseMatrix.wrap(maxIndex + 1, starts, indices, values));
      System.arraycopy(model.apply(points), 0, results, from, count);
    }
    return results;
  }
}
