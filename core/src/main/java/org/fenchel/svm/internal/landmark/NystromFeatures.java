package org.fenchel.svm.internal.landmark;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.fenchel.data.internal.FeatureMatrix;
import org.fenchel.glm.internal.newton.ComputedRows;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.MirroredMatrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.kernel.FeatureSpace;
import org.jspecify.annotations.Nullable;

/**
 * The matrix that makes a pair's restricted problem a linear one. If the landmarks' kernel matrix
 * is {@code LLᵀ}, a point has the features {@code L⁻¹·K(landmarks, x)}, and then a 1 for the bias.
 * Weights {@code w} stand for the coefficients {@code L⁻ᵀw}, whose function has the norm {@code
 * ‖w‖}.
 *
 * <p>A pass multiplies by kernel values alone, and by {@code L⁻¹} once before and once after.
 */
public final class NystromFeatures implements FeatureMatrix, ComputedRows, AutoCloseable {
  /** {@code f32} steers well while {@code L⁻¹} magnifies its errors to no more than this. */
  private static final double TOLERABLE_ERROR = 1e-2;

  /** A kernel's formula and the two products cost about as much as so many multiply-adds. */
  private static final double FORMULA = 40;

  private final int count;
  private final int[] points;
  private final Dense inverse;
  private final double squaredInverse;
  private final double largestValue;
  private final double hidden;
  private final FeatureSpace space;
  private final Precision precision;
  private final Workspace host;
  private final Workspace scope;
  private final Map<Precision, Operands> operands = new EnumMap<>(Precision.class);
  private final Function<Precision, KernelStrips> newStrips;
  private @Nullable Dense workingInverse;
  private @Nullable MirroredMatrix sampled;

  /** What a pass needs in one precision. */
  private final class Operands {
    final KernelStrips strips;
    final MirroredMatrix byLandmark;
    final MirroredMatrix byRow;
    final Dense partialSums;
    final Dense sums = scope.zeros(Shape.of(points.length), Precision.F64);
    final KernelStrips.Listed listed;
    final double[] values;

    Operands(Precision own) {
      strips = newStrips.apply(own);
      byLandmark = new MirroredMatrix(points.length, 1, own, scope);
      byRow = new MirroredMatrix(strips.height(), 1, own, scope);
      partialSums = scope.zeros(Shape.of(points.length), own);
      listed = new KernelStrips.Listed(strips.height());
      values = new double[strips.height()];
    }
  }

  /**
   * Factorises the kernel matrix of a pair's landmarks. The deadline may abandon it.
   *
   * @param fixed the precision of steering, unless it is to be chosen
   * @param bytes the memory in which kernel values may be kept
   */
  public NystromFeatures(
      Landmarks landmarks,
      ClassPair pair,
      Optional<Precision> fixed,
      long bytes,
      Workspace host,
      Workspace workspace) {
    this.host = host;
    count = pair.size();
    space = landmarks.space;
    int[] all = landmarks.of(pair);
    PivotedCholesky factor =
        new PivotedCholesky(
            space,
            landmarks.place(all, Precision.F64, host),
            all.length,
            new SplittableRandom(landmarks.seed),
            host);
    points = Arrays.stream(factor.pivots()).map(k -> all[k]).toArray();
    inverse = factor.inverse();
    squaredInverse = factor.squaredInverse();
    hidden = Math.max(landmarks.hidden, factor.hidden());
    largestValue = space.diagonal(space.squaredRadius());
    precision = fixed.orElse(precisionFor(landmarks.largestCost));
    scope = workspace.scope();
    int[] columns = points;
    Precision steering = precision;
    newStrips =
        own ->
            new KernelStrips(landmarks, pair, columns, own, own == steering ? bytes : 0, workspace);
  }

  /**
   * Rounding spoils the weakest feature if it is as large as that feature. That matters unless the
   * penalty outweighs the loss along it.
   */
  private Precision precisionFor(double cost) {
    double error = space.entryError() * Precision.F32.epsilon() / Precision.F64.epsilon();
    boolean accurate =
        space.precisionFor(space.squaredRadius(), 1) == Precision.F32
            && error * Math.sqrt(squaredInverse / largestValue) < TOLERABLE_ERROR
            && error * squaredInverse * Math.min(1, error * cost * count) < 1;
    return accurate ? Precision.F32 : Precision.F64;
  }

  /**
   * Returns whether a direction that rounding has left out could lower the objective at this cost.
   */
  public boolean hidesDifferences(double cost) {
    return hidden * cost * count > 1;
  }

  /** Returns the landmarks that have a column. One that the others represent has none. */
  public int[] points() {
    return points;
  }

  /** Returns the coefficient of each of the {@link #points} that some weights stand for. */
  public double[] coefficients(double[] w) {
    Shape shape = Shape.of(points.length);
    Dense coefficients = host.zeros(shape, Precision.F64);
    if (points.length > 0) {
      Products.gemv(1, inverse, true, Dense.wrap(w, 0, shape), 0, coefficients);
    }
    return coefficients.doubles();
  }

  /**
   * Returns the share by which a function's squared norm may differ from {@code ‖w‖²}, since {@code
   * L⁻¹} magnifies the rounding of the landmarks' kernel matrix.
   */
  public double normError() {
    return PivotedCholesky.normError(squaredInverse, space.entryError());
  }

  @Override
  public void pass(
      Precision own,
      IntPredicate wanted,
      double @Nullable [] v,
      RowMap map,
      double @Nullable [] out) {
    Operands with = operands.computeIfAbsent(own, Operands::new);
    if (v != null) {
      with.byLandmark.host.set(0, coefficients(v));
      with.byLandmark.upload(points.length);
    }
    with.sums.fill(0);
    double total = 0;
    for (int next = 0; next < count; ) {
      next = with.strips.list(next, wanted, with.listed);
      if (with.listed.count > 0) {
        Deadline.poll((long) (with.listed.count * rowWork()));
        total += passStrip(with, v, map, out != null);
      }
    }
    if (out != null) {
      Dense features = host.place(Dense.wrap(out, 0, Shape.of(points.length)), Precision.F64);
      if (points.length > 0) {
        Products.gemv(1, inverse, false, with.sums.toHost(), 0, features);
      }
      out[points.length] = total;
    }
  }

  /** Adds a strip's part of the transposed product to the sums, and returns that for the bias. */
  private double passStrip(Operands with, double @Nullable [] v, RowMap map, boolean transposed) {
    int rows = with.listed.count;
    Dense strip = points.length == 0 ? null : with.strips.rows(with.listed);
    Arrays.fill(with.values, 0, rows, v == null ? 0 : v[points.length]);
    if (v != null && strip != null) {
      Products.gemv(1, strip, false, with.byLandmark.device, 0, with.byRow.device.slice(0, rows));
      with.byRow.download(rows);
      for (int k = 0; k < rows; k++) {
        with.values[k] += with.byRow.host.get(k);
      }
    }
    map.apply(with.listed.slots, rows, with.values);
    double total = 0;
    for (int k = 0; transposed && k < rows; k++) {
      with.byRow.host.set(k, with.values[k]);
      total += with.values[k];
    }
    if (transposed && strip != null) {
      Products.gemv(1, strip, true, with.byRow.upload(rows), 0, with.partialSums);
      Products.accumulate(List.of(with.partialSums), new double[] {1}, with.sums);
    }
    return total;
  }

  @Override
  public void fill(Dense target, int first, int[] listed, double[] scales) {
    KernelStrips strips = operands.computeIfAbsent(precision, Operands::new).strips;
    if (workingInverse == null || sampled == null) {
      workingInverse = scope.place(inverse, precision);
      sampled = new MirroredMatrix(strips.height(), points.length, precision, scope);
    }
    double[] row = new double[width()];
    for (int top = 0; top < target.rows(); top += strips.height()) {
      int rows = Math.min(strips.height(), target.rows() - top);
      if (points.length > 0) {
        Dense strip = strips.rows(listed, first + top, rows);
        LongProducts.multiply(1, strip, workingInverse, true, 0, sampled.device.slice(0, rows));
        sampled.download(rows);
      }
      for (int r = 0; r < rows; r++) {
        double scale = scales[first + top + r];
        for (int j = 0; j < points.length; j++) {
          row[j] = scale * sampled.host.get(r * points.length + j);
        }
        row[points.length] = scale;
        target.set((top + r) * row.length, row);
      }
    }
  }

  /** No feature is rare, so a sample misses none. */
  @Override
  public double[] typicalSquares(int stride) {
    return new double[width()];
  }

  @Override
  public void transposeTimes(double[] u, double[] out) {
    pass(
        Precision.F64,
        row -> u[row] != 0,
        null,
        (rows, size, values) -> {
          for (int k = 0; k < size; k++) {
            values[k] = u[rows[k]];
          }
        },
        out);
  }

  @Override
  public double rowWork() {
    Operands steering = operands.get(precision);
    boolean kept = steering != null && steering.strips.keepsAll();
    return points.length * ((kept ? 0 : space.entryCost()) + FORMULA) + FORMULA;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public int width() {
    return points.length + 1;
  }

  /** The errors of the kernel values and of their sums pass through {@code L⁻¹}. */
  @Override
  public double squaredRadius() {
    return 1
        + squaredInverse
            * Math.pow(Math.max(largestValue, space.entryError() / Rounding.EPSILON), 2);
  }

  @Override
  public double magnitude(int column) {
    return Math.sqrt(squaredRadius());
  }

  @Override
  public FeatureMatrix design() {
    return this;
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public Workspace host() {
    return host;
  }

  @Override
  public void close() {
    operands.values().forEach(own -> own.strips.close());
    scope.close();
  }
}
