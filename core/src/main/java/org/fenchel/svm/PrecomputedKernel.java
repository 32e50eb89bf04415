package org.fenchel.svm;

import java.util.Arrays;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.fenchel.svm.internal.dual.ExactKernel;
import org.fenchel.svm.internal.dual.KernelValues;

/** Kernel values that the caller gave as the samples, as {@link SvmKernel#precomputed} says. */
final class PrecomputedKernel implements KernelSource {
  /** Up to so many points, the whole matrix is tested for being positive semidefinite. */
  private static final int MOST_TESTED = 4096;

  /** How far values are trusted, as a share of the largest. Files often have six digits. */
  private static final double DIGITS = 1e-5;

  private final Samples samples;
  private final int threads;
  private final int[] numbers;
  private final boolean convex;
  private double largest;

  PrecomputedKernel(Samples samples, Options options, Deadline deadline) {
    this.samples = samples;
    this.threads = options.threads();
    if (Math.pow(samples.count(), 2) > Shape.MAX_SIZE) {
      throw new IllegalArgumentException(
          "A precomputed kernel has at most " + (int) Math.sqrt(Shape.MAX_SIZE) + " points.");
    }
    numbers = readNumbers(samples);
    int[] tested = new int[Math.min(MOST_TESTED, samples.count())];
    for (int k = 0; k < tested.length; k++) {
      tested[k] = (int) ((long) k * samples.count() / tested.length);
    }
    try (Workspace workspace = Router.open(Requests.of(options), Workload.SMALL)) {
      Dense matrix = gather(tested);
      convex = deadline.attempt(() -> isSemidefinite(matrix, workspace)).orElse(false);
    }
  }

  private static int[] readNumbers(Samples samples) {
    if (samples.firstIndex() == 1) {
      if (samples.maxIndex() != samples.count()) {
        throw new IllegalArgumentException(
            "A precomputed kernel without row numbers is square, but this one is "
                + samples.count()
                + " x "
                + samples.maxIndex()
                + ".");
      }
      return Ranges.of(1, samples.count());
    }
    int[] numbers = new int[samples.count()];
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < numbers.length; r++) {
      numbers[r] = number(row, r, samples.maxIndex(), "Point");
    }
    return numbers;
  }

  private static int number(RowCursor row, int r, int limit, String name) {
    double value = row.moveTo(r) > 0 && row.index(0) == 0 ? row.value(0) : 0;
    if (value < 1 || value > limit || value != (int) value) {
      throw new IllegalArgumentException(
          name
              + " "
              + (r + 1)
              + " of a precomputed kernel must begin with 0:N, where N is its number from 1 to "
              + limit
              + ".");
    }
    return (int) value;
  }

  /**
   * Returns the vectors whose dot product with a point picks its kernel value with each support
   * vector.
   */
  static Samples unitVectors(SparseMatrix supportVectors) {
    RowCursor row = new RowCursor(Samples.indexed(supportVectors));
    int[] columns = new int[supportVectors.rows()];
    int width = 1;
    for (int r = 0; r < columns.length; r++) {
      columns[r] = number(row, r, Integer.MAX_VALUE - 1, "Support vector");
      width = Math.max(width, columns[r] + 1);
    }
    double[] ones = new double[columns.length];
    Arrays.fill(ones, 1);
    return Samples.indexed(
        SparseMatrix.wrap(width, Ranges.of(0, columns.length + 1), columns, ones));
  }

  /** Returns the matrix among some rows, made exactly symmetric. */
  private Dense gather(int[] rows) {
    int size = rows.length;
    // The columns in the order of their numbers, so that one walk along a row finds them all.
    long[] order = new long[size];
    for (int c = 0; c < size; c++) {
      order[c] = (long) numbers[rows[c]] << Integer.SIZE | c;
    }
    Arrays.sort(order);
    double[] matrix = new double[size * size];
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < size; r++) {
      int length = row.moveTo(rows[r]);
      int entry = 0;
      for (long column : order) {
        int index = (int) (column >> Integer.SIZE);
        while (entry < length && row.index(entry) < index) {
          entry++;
        }
        if (entry < length && row.index(entry) == index) {
          matrix[r * size + (int) column] = row.value(entry);
          largest = Math.max(largest, Math.abs(row.value(entry)));
        }
      }
    }
    if (!Double.isFinite(largest)) {
      throw new IllegalArgumentException("A precomputed kernel value is NaN or infinite.");
    }
    symmetrise(matrix, rows);
    return Dense.wrap(matrix, Shape.of(size, size));
  }

  private void symmetrise(double[] matrix, int[] rows) {
    for (int r = 0; r < rows.length; r++) {
      for (int c = 0; c < r; c++) {
        double below = matrix[r * rows.length + c];
        double above = matrix[c * rows.length + r];
        if (Math.abs(below - above) > 100 * DIGITS * largest) {
          throw new IllegalArgumentException(
              "The precomputed kernel is not symmetric: points "
                  + (rows[c] + 1)
                  + " and "
                  + (rows[r] + 1)
                  + " have the values "
                  + above
                  + " and "
                  + below
                  + " for each other.");
        }
        matrix[r * rows.length + c] = (below + above) / 2;
        matrix[c * rows.length + r] = (below + above) / 2;
      }
    }
  }

  /** Independent rounding errors move an eigenvalue by about the root of the size times theirs. */
  private boolean isSemidefinite(Dense matrix, Workspace workspace) {
    double shift = Math.max(Double.MIN_NORMAL, DIGITS * largest * Math.sqrt(matrix.rows()));
    for (int i = 0; i < matrix.length(); i += matrix.rows() + 1) {
      matrix.set(i, matrix.get(i) + shift);
    }
    return Factorisations.cholesky(workspace.place(matrix, Precision.F64));
  }

  @Override
  public boolean isConvex() {
    return convex;
  }

  @Override
  public Precision precision() {
    return Precision.F64;
  }

  @Override
  public boolean isHostCode() {
    return true;
  }

  @Override
  public KernelValues place(int[] rows, Workspace workspace) {
    return new StoredValues(gather(rows), threads, workspace);
  }

  @Override
  public ExactKernel exact(int[] rows, KernelValues placed, Workspace workspace) {
    Gram gram = placed.newGram(workspace);
    Indices columns = workspace.indices(rows.length);
    return new ExactKernel() {
      @Override
      public double entryError() {
        return largest * Precision.F64.epsilon();
      }

      @Override
      public int depth() {
        return 1;
      }

      @Override
      public Among among(int[] points) {
        gram.selectColumns(columns.write(points, points.length));
        return new Among(gram, points);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public SparseMatrix supportVectors(int[] rows) {
    double[] values = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      values[r] = numbers[rows[r]];
    }
    return SparseMatrix.wrap(1, Ranges.of(0, rows.length + 1), new int[rows.length], values);
  }
}
