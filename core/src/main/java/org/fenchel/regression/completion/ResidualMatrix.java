package org.fenchel.regression.completion;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;

/** The known entries {@code M}, and the sparse misfit {@code R = M − UVᵀ} on them. */
final class ResidualMatrix {
  private final SparseMatrix known;
  private final RowRegressions byRow;
  private final RowRegressions byColumn;
  private final double[] onHost;
  private final Dense targets;
  private final double knownNorm;
  private final Csr matrix;
  private final Csr transposed;

  /** For each entry of the transpose, its position in the matrix. */
  private final Indices sources;

  ResidualMatrix(SparseMatrix entries, double offset, int threads, Workspace workspace) {
    int size = entries.entries();
    double[] values = new double[size];
    double[] positions = new double[size];
    for (int entry = 0; entry < size; entry++) {
      values[entry] = entries.values()[entry] - offset;
      positions[entry] = entry;
    }
    known = with(entries, values);
    SparseMatrix flipped = with(entries, positions).transpose();
    int[] from = new int[size];
    for (int entry = 0; entry < size; entry++) {
      from[entry] = (int) flipped.values()[entry];
      positions[entry] = values[from[entry]];
    }
    flipped = with(flipped, positions);
    Deadline.poll(50L * size);
    Workers workers = new Workers(threads);
    byRow = new RowRegressions(known, 0, rows(), workers);
    byColumn = new RowRegressions(flipped, rows(), 0, workers);
    onHost = values.clone();
    targets = workspace.place(Dense.wrap(values, Shape.of(size)), Precision.F64);
    knownNorm = targets.norm2();
    matrix = pattern(known, workspace);
    transposed = pattern(flipped, workspace);
    sources = workspace.place(from);
    publish();
  }

  private static SparseMatrix with(SparseMatrix pattern, double[] values) {
    return SparseMatrix.wrap(
        pattern.columns(), pattern.rowStarts(), pattern.columnIndices(), values);
  }

  private static Csr pattern(SparseMatrix pattern, Workspace workspace) {
    return new Csr(
        pattern.rows(),
        pattern.columns(),
        workspace.place(pattern.rowStarts()),
        workspace.place(pattern.columnIndices()),
        workspace.zeros(Shape.of(pattern.entries()), Precision.F64));
  }

  int rows() {
    return known.rows();
  }

  int columns() {
    return known.columns();
  }

  int entries() {
    return known.entries();
  }

  /** Returns {@code ‖M‖}, over the known entries. */
  double knownNorm() {
    return knownNorm;
  }

  /** Returns the share of the entries that are known. */
  double density() {
    return known.entries() / ((double) rows() * columns());
  }

  Csr matrix() {
    return matrix;
  }

  Csr transposed() {
    return transposed;
  }

  /** Returns a matrix on the host that holds {@code R} until it changes. */
  SparseMatrix onHost() {
    return with(known, onHost);
  }

  double squaredNorm() {
    return matrix.values().dot(matrix.values());
  }

  /** Returns {@code ⟨R, M⟩}. */
  double dotKnown() {
    return matrix.values().dot(targets);
  }

  /** Improves the rows of {@code U}, then those of {@code V}. It leaves {@code R} out of date. */
  void fitRows(double[][] factors, double lambda) {
    byRow.fit(factors, lambda);
    byColumn.fit(factors, lambda);
  }

  void update(double[][] factors) {
    byRow.subtract(factors, onHost);
    publish();
  }

  /**
   * Finds the best multiple {@code t ≥ 0} of a component {@code uvᵀ} that {@code X} now holds
   * {@code held} times, and takes the change off the host's {@code R}. Such steps follow one
   * another, on the host, and {@link #publish} ends them.
   *
   * @param component {@code u}, then {@code v}
   */
  double bestMultiple(double[] component, double held, double lambda) {
    int[] starts = known.rowStarts();
    int[] columns = known.columnIndices();
    int rows = rows();
    double slope = 0;
    double curvature = 0;
    double left = 0;
    double right = 0;
    for (int row = 0; row < rows; row++) {
      double along = 0;
      double squares = 0;
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        double v = component[rows + columns[entry]];
        along += onHost[entry] * v;
        squares += v * v;
      }
      double u = component[row];
      slope += u * along;
      curvature += u * u * squares;
      left += u * u;
    }
    for (int i = rows; i < component.length; i++) {
      right += component[i] * component[i];
    }
    double multiple =
        curvature > 0
            ? Math.max(0, held + (slope - lambda * Math.sqrt(left * right)) / curvature)
            : 0;
    for (int row = 0; row < rows && multiple != held; row++) {
      double change = (multiple - held) * component[row];
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        onHost[entry] -= change * component[rows + columns[entry]];
      }
    }
    Deadline.poll(6L * known.entries());
    return multiple;
  }

  /** Brings the workspace's {@code R} and its transpose up to date with the host's. */
  void publish() {
    matrix.values().write(onHost);
    RowProducts.gather(matrix.values(), sources, transposed.values());
  }
}
