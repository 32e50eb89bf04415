package org.fenchel.svm;

import java.util.Arrays;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.linalg.internal.BlockLanczos;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.jspecify.annotations.Nullable;

/**
 * A truncated singular value decomposition, as a map from points to their coordinates along the
 * leading right singular vectors. The data is not centred, so sparse points stay sparse. Immutable.
 *
 * <pre>{@code
 * Projection plane = Projection.fit(train.samples(), 2, Options.defaults());
 * Samples reduced = plane.apply(test.samples()); // dense, with the features 1 and 2
 * }</pre>
 */
public final class Projection {
  private final int[] features;
  private final double[] weights;
  private final int components;

  private Projection(int[] features, double[] weights, int components) {
    this.features = features;
    this.weights = weights;
    this.components = components;
  }

  /**
   * Finds the leading directions of the points, in {@code f64}. Of the options, those that choose
   * the back end count. Each direction has the sign that makes its largest entry positive.
   *
   * @throws IllegalArgumentException if there are fewer points or features than components, or the
   *     squares of the features are not finite
   */
  public static Projection fit(Samples samples, int components, Options options) {
    Arguments.positive("The number of components", components);
    int[] features = PointMatrix.featuresOf(samples);
    if (components > Math.min(samples.count(), features.length)) {
      throw new IllegalArgumentException(
          samples.count()
              + " points with "
              + features.length
              + " features have at most "
              + Math.min(samples.count(), features.length)
              + " components, not "
              + components
              + ".");
    }
    double[] directions;
    try (Workspace workspace = Router.open(Requests.of(options), Workload.SMALL)) {
      PointMatrix points = new PointMatrix(samples, features, workspace);
      directions =
          new BlockLanczos(points.columns(), components, points::normalProduct, workspace).find();
    }
    int width = features.length;
    double[] weights = new double[directions.length];
    for (int k = 0; k < components; k++) {
      double sign = signOfLargest(directions, k * width, (k + 1) * width);
      for (int j = 0; j < width; j++) {
        weights[j * components + k] = sign * directions[k * width + j] + 0.0;
      }
    }
    return new Projection(features, weights, components);
  }

  /**
   * Is {@link #fit} within the options' time limit. Returns nothing if that runs out, the options
   * cancel it, or the thread is interrupted.
   */
  public static Optional<Projection> tryFit(Samples samples, int components, Options options) {
    return Requests.deadline(options, System.nanoTime())
        .attempt(() -> fit(samples, components, options));
  }

  /** Entries that tie but for rounding must not let the back end decide, so the first one wins. */
  private static double signOfLargest(double[] values, int from, int to) {
    double largest = 0;
    for (int j = from; j < to; j++) {
      largest = Math.abs(values[j]) > Math.abs(largest) * (1 + 1e-5) ? values[j] : largest;
    }
    return largest < 0 ? -1 : 1;
  }

  /**
   * Returns a projection with a copy of the given weights.
   *
   * @param features ascending feature indices
   * @param weights a matrix with a row for each of them, and a column for each component
   */
  public static Projection of(int[] features, Tensor weights) {
    Shape shape = weights.shape();
    if (shape.rank() != 2 || shape.extent(0) != features.length || shape.size() == 0) {
      throw new IllegalArgumentException(
          features.length + " features need a matrix with as many rows, not " + weights + ".");
    }
    for (int j = 0; j < features.length; j++) {
      if (features[j] <= (j == 0 ? -1 : features[j - 1])) {
        throw new IllegalArgumentException("The features of a projection must ascend from 0 up.");
      }
    }
    double[] values = Dense.of(weights).toDoubleArray();
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("The weights of a projection must be finite.");
      }
    }
    return new Projection(features.clone(), values, shape.extent(1));
  }

  /** Returns the number of components. */
  public int components() {
    return components;
  }

  /** Returns the indices of the features that count, in ascending order. */
  public int[] features() {
    return features.clone();
  }

  /** Returns a copy of the matrix with a row for each feature, whose columns are the directions. */
  public Tensor weights() {
    return Tensor.wrap(weights.clone(), features.length, components);
  }

  /** Returns the coordinates of the points, as the dense features 1, 2 and so on. */
  public Samples apply(Samples samples) {
    return apply(samples, Options.defaults());
  }

  /** Returns the coordinates of the points, computed on the back end that the options choose. */
  public Samples apply(Samples samples, Options options) {
    Shape shape = Shape.of(samples.count(), components);
    if (samples.count() == 0) {
      return Samples.of(Tensor.zeros(shape, Precision.F64));
    }
    try (Workspace workspace = Router.open(Requests.of(options), Workload.SMALL)) {
      Dense basis = Dense.wrap(weights, Shape.of(features.length, components));
      Dense coordinates = workspace.zeros(shape, Precision.F64);
      new PointMatrix(samples, features, workspace)
          .multiply(workspace.place(basis, Precision.F64), coordinates);
      return Samples.of(coordinates);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Projection that
        && Arrays.equals(features, that.features)
        && Arrays.equals(weights, that.weights);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(features) + Arrays.hashCode(weights);
  }
}
