package org.fenchel.regression.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.PathSolver;
import org.fenchel.glm.internal.bound.Accuracy;
import org.fenchel.glm.internal.bound.ColumnBasis;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.CompensatedSums;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * Least squares by a pivoted QR factorisation, in one iteration. The solution is refined against
 * residuals in doubled precision until it is that of the data as given, to the last digits. Where
 * columns are dependent, it is the solution of least norm.
 */
final class QrFit implements PathSolver {
  static final String NAME = "qr";

  private static final int MOST_REFINEMENTS = 20;

  private final DesignMatrix x;
  private final double[] y;
  private final CentredColumns columns;
  private final CentredLoss loss;
  private final Site host;
  private final Accuracy accuracy;

  /** {@code Xᵀr}, then {@code Σr}. */
  private final CompensatedSums moments;

  private final CompensatedSums residual = new CompensatedSums(1);
  private double[] w;
  private double b;
  private double squares;

  /** A bound on the least sum of squares. */
  private double least;

  private @Nullable ColumnBasis factors;
  private boolean refined;

  QrFit(
      DesignMatrix x,
      double[] y,
      CentredColumns columns,
      CentredLoss loss,
      double tolerance,
      Site host) {
    this.x = x;
    this.y = y;
    this.columns = columns;
    this.loss = loss;
    this.host = host;
    accuracy = new Accuracy(tolerance, Precision.F64);
    w = new double[columns.count];
    moments = new CompensatedSums(columns.count + 1);
    moveTo(w, loss.offset);
  }

  /**
   * Finds the residuals' squares at a point, and their products with the centred columns. The point
   * is taken only at the end, since the deadline may come first.
   */
  private void moveTo(double[] coefficients, double intercept) {
    int p = coefficients.length;
    moments.clear();
    double sum = 0;
    RowCursor row = x.cursor();
    for (int i = 0; i < y.length; i++) {
      int length = row.moveTo(i);
      residual.high[0] = y[i];
      residual.low[0] = 0;
      residual.add(0, -1, intercept);
      for (int e = 0; e < length; e++) {
        residual.add(0, -row.value(e), coefficients[row.index(e) - 1]);
      }
      for (int e = 0; e < length; e++) {
        moments.add(row.index(e) - 1, row.value(e), residual, 0);
      }
      moments.add(p, 1, residual, 0);
      sum += residual.get(0) * residual.get(0);
      Deadline.poll(50L * length);
    }
    for (int j = 0; j < p; j++) {
      moments.add(j, -columns.shift[j], moments, p);
      moments.add(j, -columns.mean[j] * columns.scale[j], moments, p);
    }
    w = coefficients;
    b = intercept;
    squares = sum;
  }

  @Override
  public void step() {
    if (refined) {
      return;
    }
    int n = y.length;
    ColumnBasis basis = new ColumnBasis(columns, host.zeros(n, Math.min(n, w.length)), host);
    factors = basis;
    Dense r = basis.triangle(0, basis.rank);
    LeastNorm spread = new LeastNorm(basis, r, host);
    Dense v = host.zeros(basis.rank);
    double[] change = new double[w.length];
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      // v = R⁻ᵀXᵀr = Qᵀr, the part of the residual that the columns can still remove
      for (int k = 0; k < basis.rank; k++) {
        int j = basis.pivots[k];
        v.set(k, moments.get(j) / columns.scale[j] / basis.sizes[j]);
      }
      Factorisations.solveTriangular(r, false, true, v);
      double mean = columns.intercept ? moments.get(w.length) / n : 0;
      double removable = v.dot(v) + mean * mean * n;
      // Doubling what is removable allows for the rounding of R.
      least = Math.max(0, squares - 2 * removable - Rounding.allowance(2 * squares, n));
      if (round == MOST_REFINEMENTS || removable == 0 || (round > 2 && !(removable < before / 4))) {
        refined = true;
        return;
      }
      before = removable;
      Factorisations.solveTriangular(r, false, false, v);
      spread.apply(v, change);
      double[] next = new double[w.length];
      for (int j = 0; j < w.length; j++) {
        next[j] = w[j] + change[j] / columns.scale[j];
        // The intercept follows the change as it was rounded.
        mean -= (columns.shift[j] + columns.mean[j] * columns.scale[j]) * (next[j] - w[j]);
      }
      moveTo(next, b + mean);
    }
  }

  @Override
  public Measurement measure() {
    double magnitude = 0;
    double level = 0;
    for (int j = 0; j < w.length; j++) {
      magnitude += columns.extent[j] * Math.abs(w[j] * columns.scale[j]);
      level += Math.abs(w[j] * columns.shift[j]);
    }
    int n = y.length;
    Measurement measured =
        new Measurement(
            objective(),
            OptionalDouble.of(least / 2 / n),
            accuracy.floor(loss, loss.noise(magnitude, w.length, level)) / n,
            OptionalDouble.empty(),
            false);
    return factors == null || factors.spansAll ? measured : Accuracy.asResidual(measured);
  }

  @Override
  public double objective() {
    return squares / 2 / y.length;
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return refined
        ? Optional.of(new StopReason("refinements", MOST_REFINEMENTS, MOST_REFINEMENTS))
        : Optional.empty();
  }

  @Override
  public boolean isAtRounding() {
    return refined;
  }

  /** LAPACK has the factorisation, and a GPU has none. */
  @Override
  public boolean uses(Backend backend) {
    return backend == Backend.BLAS;
  }

  @Override
  public List<String> warnings() {
    if (!refined || factors == null || factors.rank == w.length) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>(factors.warnings());
    warnings.add(
        0, factors.describeRank() + " This is the one whose coefficients have the least norm.");
    return warnings;
  }

  @Override
  public void setPenalty(ElasticNet none) {}

  @Override
  public Coefficients fit() {
    return new Coefficients(w.clone(), b);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public long iterationLimit() {
    return Integer.MAX_VALUE;
  }
}
