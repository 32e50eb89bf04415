package org.fenchel.svm.internal.kernel;

import java.util.Arrays;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.DifferenceGram;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.LinearGram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.Samples;
import org.fenchel.svm.internal.SvmWorkloads;

/**
 * The layout in which points enter the kernel layer: which features, dense or sparse, and around
 * which origin. It is fitted to the training points or the support vectors.
 */
public final class FeatureSpace {
  /** About how many dense multiply-adds take as long as one that is scattered. */
  private static final double SCATTER_COST = 60;

  /** A GPU merges two sparse points, at this cost for each entry of one. */
  private static final double MERGE_COST = 50;

  /** Products skip the zeros of dense points that are filled less than this. */
  private static final double THIN = 0.3;

  /** Each of their other terms then takes as long as so many dense ones. */
  private static final double LISTED_COST = 2.5;

  /** The error in a decision value, per support vector, above which {@code f32} is not used. */
  private static final double TOLERABLE_ERROR = 1e-3;

  /** The error in an {@code f64} kernel value above which distances come from differences. */
  private static final double CANCELLATION = 1e-8;

  private static final double LARGEST_IN_FLOAT = 1e30;
  private static final int ROWS_PER_TASK = 128;

  private final KernelFormula kernel;
  private final Workers workers;
  private final FeatureSlots slots;
  private final boolean dense;
  private final double entryCost;
  private final double skippingCost;
  private final double meanEntries;
  private final double[] origin;
  private final double originNorm;
  private final double squaredRadius;
  private final boolean byDifferences;

  public FeatureSpace(Samples samples, KernelFormula kernel, int threads) {
    this.kernel = kernel;
    this.workers = new Workers(threads);
    this.slots = new FeatureSlots(samples);
    int[] occurrences = new int[slots.count()];
    double[] sums = new double[slots.count()];
    double[] squares = new double[slots.count()];
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < samples.count(); r++) {
      tally(row, row.moveTo(r), occurrences, sums, squares);
    }
    // A sparse dot product does one scattered multiply-add per feature that both points have.
    double shared = 0.5;
    double present = 0;
    for (int occurrence : occurrences) {
      present += (double) occurrence / samples.count();
      shared += StrictMath.pow((double) occurrence / samples.count(), 2);
    }
    dense =
        slots.count() <= SCATTER_COST * shared
            && (long) samples.count() * slots.count() < Shape.MAX_SIZE / 2;
    meanEntries = present;
    entryCost = dense ? slots.count() : SCATTER_COST * shared;
    skippingCost = dense && present < THIN * slots.count() ? LISTED_COST * present : entryCost;
    // Distances do not depend on the origin, and from the mean, ‖x‖² + ‖y‖² − 2x·y cancels least.
    origin = new double[slots.count()];
    double squared = 0;
    if (dense && kernel.kind() == KernelFormula.Kind.RBF) {
      for (int slot = 0; slot < origin.length; slot++) {
        boolean thin = present < THIN * slots.count();
        boolean indicator = sums[slot] == occurrences[slot] && squares[slot] == occurrences[slot];
        // Centring on the value that most points share at most doubles a feature's mean square.
        if (thin && occurrences[slot] <= samples.count() / 2) {
          origin[slot] = 0;
        } else {
          origin[slot] = thin && indicator ? 1 : sums[slot] / samples.count();
        }
        squared += origin[slot] * origin[slot];
      }
    }
    originNorm = squared;
    squaredRadius = largestSquaredNorm(samples);
    byDifferences =
        kernel.kind() == KernelFormula.Kind.RBF
            && kernel.sensitivity(squaredRadius) * Precision.F64.epsilon() > CANCELLATION;
    if (byDifferences) {
      // Subtracting a mean would only round away digits.
      Arrays.fill(origin, 0);
    }
  }

  /**
   * Returns about the largest squared distance from the origin among the points it was fitted to.
   */
  public double squaredRadius() {
    return squaredRadius;
  }

  /** Returns how far an {@code f64} kernel value among those points can be off. */
  public double entryError() {
    return (byDifferences ? 4 : kernel.sensitivity(squaredRadius)) * Precision.F64.epsilon();
  }

  /** Returns the kernel matrix between points that this space laid out. */
  public Gram gram(Points rows, Points columns, Workspace workspace) {
    if (byDifferences) {
      return new DifferenceGram(kernel.gamma(), rows, columns, workers);
    }
    Gram gram = workspace.kernels().gram(kernel, rows, columns, workspace);
    return kernel.kind() != KernelFormula.Kind.LINEAR
        ? gram
        : new LinearGram(gram, rows, columns, workspace);
  }

  public boolean isLinear() {
    return kernel.kind() == KernelFormula.Kind.LINEAR;
  }

  public boolean isRadial() {
    return kernel.kind() == KernelFormula.Kind.RBF;
  }

  /** Returns {@code K(x, x)}, given the squared norm that a laid-out point has. */
  public double diagonal(double squaredNorm) {
    return kernel.apply(squaredNorm, squaredNorm, squaredNorm);
  }

  /** Returns whether kernel values are a function of dot products and norms. */
  public boolean usesDotProducts() {
    return !byDifferences;
  }

  private void tally(
      RowCursor row, int length, int[] occurrences, double[] sums, double[] squares) {
    for (int k = 0; k < length; k++) {
      int slot = slots.of(row.index(k));
      occurrences[slot]++;
      sums[slot] += row.value(k);
      squares[slot] += row.value(k) * row.value(k);
    }
  }

  /** Returns the cost of one kernel value, in dense multiply-adds. */
  public double entryCost() {
    return entryCost;
  }

  /** Returns that cost where products skip zeros. */
  public double skippingCost() {
    return skippingCost;
  }

  /** Describes so many points in this layout, for a forecast. */
  public SvmWorkloads.Points describe(int count, Precision precision) {
    return dense
        ? new SvmWorkloads.Points(count, slots.count(), skippingCost, slots.count(), precision)
        : new SvmWorkloads.Points(
            count, 2 * meanEntries, entryCost, MERGE_COST * meanEntries, precision);
  }

  /** Returns the number of columns that a dense point takes, and 0 if points are sparse. */
  public int denseWidth() {
    return dense ? slots.count() : 0;
  }

  /**
   * Returns about the largest squared distance of a point from the origin.
   *
   * @throws IllegalArgumentException if a value is not finite
   */
  public double largestSquaredNorm(Samples samples) {
    double[] norms = new double[(samples.count() + ROWS_PER_TASK - 1) / ROWS_PER_TASK];
    workers.run(norms.length, (worker, task) -> norms[task] = largestOfTask(samples, task));
    double largest = 0;
    for (int task = 0; task < norms.length; task++) {
      if (!Double.isFinite(norms[task])) {
        RowCursor row = new RowCursor(samples);
        int r = task * ROWS_PER_TASK;
        while (Double.isFinite(squaredNorm(row, row.moveTo(r)))) {
          r++;
        }
        throw notFinite("Point " + (r + 1));
      }
      largest = Math.max(largest, norms[task]);
    }
    return largest;
  }

  private double largestOfTask(Samples samples, int task) {
    RowCursor row = new RowCursor(samples);
    int end = Math.min(samples.count(), (task + 1) * ROWS_PER_TASK);
    double largest = 0;
    for (int r = task * ROWS_PER_TASK; r < end; r++) {
      largest = Math.max(largest, squaredNorm(row, row.moveTo(r)));
    }
    return largest;
  }

  /** Returns the complaint about a point whose squared norm is not finite. */
  public static IllegalArgumentException notFinite(String point) {
    return new IllegalArgumentException(
        point + " has a feature that is NaN, infinite or too large to square.");
  }

  /** Returns about the squared distance from the origin of the row at a cursor. */
  public double squaredNorm(RowCursor row, int length) {
    double present = 0;
    double covered = 0;
    for (int k = 0; k < length; k++) {
      int slot = slots.of(row.index(k));
      double centre = slot < 0 ? 0 : origin[slot];
      present += (row.value(k) - centre) * (row.value(k) - centre);
      covered += centre * centre;
    }
    return present + Math.max(0, originNorm - covered);
  }

  /** Returns {@code f32} unless its errors, times coefficients up to this size, would matter. */
  public Precision precisionFor(double squaredNorm, double largestCoefficient) {
    double sensitivity = kernel.sensitivity(squaredNorm);
    boolean accurate =
        sensitivity * Math.max(1, largestCoefficient) * Precision.F32.epsilon() / 2
            < TOLERABLE_ERROR;
    boolean inRange =
        squaredNorm < LARGEST_IN_FLOAT && (squaredNorm == 0 || squaredNorm > 1 / LARGEST_IN_FLOAT);
    return accurate && inRange && kernel.gamma() < LARGEST_IN_FLOAT ? Precision.F32 : Precision.F64;
  }

  /** Lays out the chosen rows. A feature that this space lacks counts towards the norm alone. */
  public Points place(Samples samples, int[] rows, Precision precision, Workspace workspace) {
    if (!dense) {
      Dense norms = Dense.onHost(Shape.of(rows.length), precision);
      Csr matrix = workspace.place(sparseRows(samples, rows, norms), precision);
      return new Points(matrix, workspace.place(norms, precision));
    }
    Points points =
        new Points(
            workspace.zeros(Shape.of(rows.length, slots.count()), precision),
            workspace.zeros(Shape.of(rows.length), precision));
    refill(points, samples, rows);
    return points;
  }

  /** Lays out rows over the first of some earlier points, and returns whether that was possible. */
  boolean refill(Points points, Samples samples, int[] rows) {
    if (!(points.matrix() instanceof Dense matrix) || rows.length > points.count()) {
      return false;
    }
    points
        .squaredNorms()
        .slice(0, rows.length)
        .setOnHost(
            norms ->
                matrix
                    .slice(0, rows.length)
                    .setRowsOnHost((part, top) -> denseRows(samples, rows, top, part, norms)));
    return true;
  }

  private void denseRows(Samples samples, int[] rows, int top, Dense part, Dense norms) {
    workers.run(
        (part.rows() + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (worker, task) -> {
          RowCursor row = new RowCursor(samples);
          double[] values = new double[slots.count()];
          int end = Math.min(part.rows(), (task + 1) * ROWS_PER_TASK);
          for (int r = task * ROWS_PER_TASK; r < end; r++) {
            norms.set(top + r, denseRow(row, row.moveTo(rows[top + r]), values, part, r));
          }
        });
  }

  /** Stores the row at a cursor by way of a scratch row, and returns its norm as points hold it. */
  double denseRow(RowCursor row, int length, double[] values, Dense matrix, int r) {
    double outside = scatter(row, length, values);
    double inside = store(values, matrix, r * values.length);
    return byDifferences ? outside : outside + inside;
  }

  /** Returns the norm of the row at a cursor, as sparse points hold it. */
  double sparseNorm(RowCursor row, int length) {
    if (!byDifferences) {
      return squaredNorm(row, length);
    }
    double outside = 0;
    for (int k = 0; k < length; k++) {
      outside += slots.of(row.index(k)) < 0 ? row.value(k) * row.value(k) : 0;
    }
    return outside;
  }

  /** Lists the entries that have a slot, from some place on, and returns the place after them. */
  int sparseRow(RowCursor row, int length, int[] columns, double[] values, int start) {
    int end = start;
    for (int k = 0; k < length; k++) {
      int slot = slots.of(row.index(k));
      if (slot >= 0) {
        columns[end] = slot;
        values[end++] = row.value(k);
      }
    }
    return end;
  }

  /** Returns the number of features that have a slot. */
  int width() {
    return slots.count();
  }

  boolean isDense() {
    return dense;
  }

  /** Spreads a row over its slots, and returns the squared norm of what has no slot. */
  private double scatter(RowCursor row, int length, double[] values) {
    Arrays.fill(values, 0);
    double outside = 0;
    for (int k = 0; k < length; k++) {
      int slot = slots.of(row.index(k));
      if (slot < 0) {
        outside += row.value(k) * row.value(k);
      } else {
        values[slot] = row.value(k);
      }
    }
    return outside;
  }

  /** Stores a row relative to the origin, and returns its squared norm. */
  private double store(double[] values, Dense matrix, int start) {
    double norm = 0;
    for (int slot = 0; slot < values.length; slot++) {
      values[slot] -= origin[slot];
      norm += values[slot] * values[slot];
    }
    matrix.set(start, values);
    return norm;
  }

  private SparseMatrix sparseRows(Samples samples, int[] rows, Dense norms) {
    RowCursor row = new RowCursor(samples);
    int capacity = 0;
    for (int r : rows) {
      capacity = Math.addExact(capacity, row.moveTo(r));
    }
    int[] starts = new int[rows.length + 1];
    int[] columns = new int[capacity];
    double[] values = new double[capacity];
    int entries = 0;
    for (int r = 0; r < rows.length; r++) {
      int length = row.moveTo(rows[r]);
      entries = sparseRow(row, length, columns, values, entries);
      starts[r + 1] = entries;
      norms.set(r, sparseNorm(row, length));
    }
    return entries == capacity
        ? SparseMatrix.wrap(slots.count(), starts, columns, values)
        : SparseMatrix.wrap(
            slots.count(), starts, Arrays.copyOf(columns, entries), Arrays.copyOf(values, entries));
  }
}
