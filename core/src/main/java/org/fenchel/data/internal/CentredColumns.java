package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.CompensatedSums;
import org.fenchel.operator.LinearOperator;
import org.jspecify.annotations.Nullable;

/**
 * The features, stored column by column as {@code (x − shift)/scale}, with the host-only loops over
 * single columns that coordinate descent needs.
 *
 * <p>With an intercept a column is centred where that costs no memory to speak of. The others keep
 * a {@link #mean}, which the solvers take off as they go.
 */
public abstract class CentredColumns {
  /** The spread of a sum of columns is rounding noise below this share of their sizes. */
  private static final double NOISE = 1e-14;

  /** The squared spread of a nearly constant column is below this share of its squared length. */
  private static final double NEARLY_CONSTANT = 1e-4;

  public final int rows;
  public final int count;
  public final boolean intercept;
  public final double[] shift;
  public final double[] scale;

  /** The mean of each stored column, or 0 without an intercept. */
  public final double[] mean;

  /** The length of each stored column, less its mean. */
  public final double[] norm;

  /** The length that each stored column's rounding errors are relative to. */
  public final double[] extent;

  /** The columns that these are the {@link #tails} of. */
  private @Nullable CentredColumns summed;

  /** The number of columns that are not centred, though their mean dwarfs their spread. */
  public int nearlyConstant;

  CentredColumns(int rows, int count, boolean intercept) {
    this.rows = rows;
    this.count = count;
    this.intercept = intercept;
    this.shift = new double[count];
    this.scale = new double[count];
    this.mean = new double[count];
    this.norm = new double[count];
    this.extent = new double[count];
  }

  /** Centres and scales the stored entries of a column in place. The rest of it is zero. */
  final void prepare(int j, double[] values, int from, int to, boolean standardize) {
    int zeros = rows - (to - from);
    // Measured from one of its own values, a constant column has exactly no spread.
    double anchor = zeros > 0 ? 0 : values[from];
    double sum = 0;
    double largest = 0;
    for (int e = from; e < to; e++) {
      largest = Math.max(largest, Math.abs(values[e]));
      sum += values[e] - anchor;
    }
    double centre = anchor + sum / rows;
    double squares = zeros * centre * centre;
    double deviations = -zeros * centre;
    for (int e = from; e < to; e++) {
      squares += (values[e] - centre) * (values[e] - centre);
      deviations += values[e] - centre;
    }
    // The centre is rounded, and on a large offset what it misses is no small part of the spread.
    double remainder = deviations / rows;
    squares = Math.max(0, squares - deviations * remainder);
    double uncentred = squares + rows * centre * centre;
    if (!Double.isFinite(uncentred)) {
      throw new IllegalArgumentException(
          "Feature " + (j + 1) + " has a value that is not finite, or too large to square.");
    }
    if (largest > 0 && largest < 1e-130) {
      throw new IllegalArgumentException(
          "Feature " + (j + 1) + " has only values that are too small to square. Scale it up.");
    }
    shift[j] = intercept && zeros == 0 ? centre : 0;
    scale[j] = standardize && squares > 0 ? Math.sqrt(squares / rows) : 1;
    norm[j] = Math.sqrt(intercept ? squares : uncentred) / scale[j];
    nearlyConstant += !intercept && squares < NEARLY_CONSTANT * uncentred ? 1 : 0;
    double offset = shift[j];
    double factor = 1 / scale[j];
    for (int e = from; e < to; e++) {
      values[e] = (values[e] - offset) * factor;
    }
    mean[j] = intercept ? (zeros == 0 ? remainder : centre) / scale[j] : 0;
    extent[j] = Math.hypot(norm[j], Math.sqrt(rows) * mean[j]);
    Deadline.poll(12L * (to - from) + 100);
  }

  public abstract int entries(int j);

  /** Returns the row of one of a column's {@link #entries}. */
  public abstract int row(int j, int entry);

  public abstract double value(int j, int entry);

  /** Returns {@code Σ xᵢⱼvᵢ}. */
  public abstract double dot(int j, double[] v);

  /** Returns {@code Σ weightsᵢ·xᵢⱼ²}. */
  public abstract double square(int j, double[] weights);

  /** Adds {@code a·weightsᵢ·xᵢⱼ} to each {@code vᵢ}. */
  public abstract void add(int j, double a, double[] weights, double[] v);

  /** Returns the matrix whose rows are these columns. */
  abstract Matrix placedIn(Workspace workspace);

  /** Returns the rows again, with each column times a factor, and one more that is a constant. */
  public abstract LinearOperator operator(double[] factors, OptionalDouble constant);

  /** Returns the length that a stored column would have if it were not centred. */
  public final double size(int j) {
    return Math.hypot(norm[j], Math.sqrt(rows) * (shift[j] / scale[j] + mean[j]));
  }

  public final double[] ones() {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return ones;
  }

  /**
   * Returns the first few of the columns {@code xⱼ + xⱼ₊₁ + …}. Their coefficients are {@code w₀}
   * and the steps {@code wⱼ − wⱼ₋₁}, so total variation is a lasso on all of them but the first.
   */
  public final CentredColumns tails(int kept) {
    double[] values = new double[kept * rows];
    double[] ones = ones();
    double[] running = new double[rows];
    double sizes = 0;
    for (int j = count - 1; j >= 0; j--) {
      add(j, 1, ones, running);
      sizes += size(j);
      if (j < kept) {
        System.arraycopy(running, 0, values, j * rows, rows);
      }
      Deadline.poll(2L * entries(j));
    }
    CentredColumns tails = new DenseColumns(values, rows, kept, intercept, false);
    // Shares of a whole add up to a constant, but for rounding.
    if (kept > 0 && tails.norm[0] <= NOISE * sizes) {
      tails.norm[0] = 0;
      tails.mean[0] = 0;
      Arrays.fill(values, 0, rows, 0);
    }
    System.arraycopy(tailSums(extent), 0, tails.extent, 0, kept);
    tails.summed = this;
    return tails;
  }

  /** Returns {@code vⱼ + vⱼ₊₁ + …} for each {@code j}. */
  public static double[] tailSums(double[] v) {
    double[] sums = v.clone();
    for (int j = sums.length - 2; j >= 0; j--) {
      sums[j] += sums[j + 1];
    }
    return sums;
  }

  /** Returns the size of the terms that the intercept gets when centring is undone. */
  public final double level(double[] w) {
    double sum = 0;
    double running = 0;
    for (int j = 0; j < count; j++) {
      running += w[j];
      sum += w[j] == 0 ? 0 : Math.abs(w[j] * shift[j]) / scale[j];
      sum += summed == null ? 0 : Math.abs(running * summed.shift[j]) / summed.scale[j];
    }
    return sum;
  }

  /** Converts coefficients of the stored columns to those of the columns they were made from. */
  public final Coefficients original(double[] w, double b) {
    double[] coefficients = new double[count];
    CompensatedSums constant = new CompensatedSums(1);
    constant.high[0] = b;
    for (int j = 0; j < count; j++) {
      if (w[j] != 0) {
        coefficients[j] = w[j] / scale[j];
        constant.add(0, -shift[j], coefficients[j]);
      }
    }
    return new Coefficients(coefficients, constant.get(0));
  }
}
