package org.fenchel.regression.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;

/**
 * Least squares by a pivoted QR factorisation, in one iteration. The solution is refined against
 * residuals in doubled precision until it is that of the data as given, to the last digits. Where
 * columns are dependent, it is the solution of least norm.
 */
final class QrFit implements Fitter {
  static final String NAME = "qr";

  private static final int MOST_REFINEMENTS = 20;

  private final Inputs x;
  private final double[] y;
  private final Columns columns;
  private final RowLoss loss;
  private final Site host;
  private final double[] w;

  /** {@code Xᵀr}, then {@code Σr}. */
  private final WideSums moments;

  private final WideSums residual = new WideSums(1);
  private double b;
  private double squares;
  private double removable = Double.POSITIVE_INFINITY;
  private int rank = -1;

  QrFit(Inputs x, double[] y, Columns columns, RowLoss loss, Site host) {
    this.x = x;
    this.y = y;
    this.columns = columns;
    this.loss = loss;
    this.host = host;
    w = new double[columns.count];
    moments = new WideSums(columns.count + 1);
    b = loss.offset;
    evaluate();
  }

  private double centre(int j) {
    return columns.shift[j] + columns.mean[j] * columns.scale[j];
  }

  /** Finds the residuals' squares, and their products with the centred columns. */
  private void evaluate() {
    int p = w.length;
    moments.clear();
    squares = 0;
    for (int i = 0; i < y.length; i++) {
      int end = x.start(i + 1);
      residual.high[0] = y[i];
      residual.low[0] = 0;
      residual.add(0, -1, b);
      for (int e = x.start(i); e < end; e++) {
        residual.add(0, -x.value(e), w[x.column(i, e)]);
      }
      for (int e = x.start(i); e < end; e++) {
        moments.add(x.column(i, e), x.value(e), residual, 0);
      }
      moments.add(p, 1, residual, 0);
      squares += residual.get(0) * residual.get(0);
    }
    for (int j = 0; j < p; j++) {
      moments.add(j, -centre(j), moments, p);
    }
  }

  @Override
  public void step() {
    if (rank >= 0) {
      return;
    }
    ColumnBasis basis = new ColumnBasis(columns, host);
    rank = basis.rank;
    Dense r = basis.triangle(0, rank);
    LeastNorm spread = new LeastNorm(basis, r, host);
    Dense v = host.zeros(rank);
    double[] change = new double[w.length];
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      // v = R⁻ᵀXᵀr = Qᵀr, the part of the residual that the columns can still remove
      for (int k = 0; k < rank; k++) {
        int j = basis.pivots[k];
        v.set(k, moments.get(j) / columns.scale[j] / basis.sizes[j]);
      }
      Factorisations.solveTriangular(r, false, true, v);
      double mean = columns.intercept ? moments.get(w.length) / y.length : 0;
      removable = v.dot(v) + mean * mean * y.length;
      if (round == MOST_REFINEMENTS || removable == 0 || (round > 2 && !(removable < before / 4))) {
        return;
      }
      before = removable;
      Factorisations.solveTriangular(r, false, false, v);
      spread.apply(v, change);
      for (int j = 0; j < w.length; j++) {
        w[j] += change[j] / columns.scale[j];
        mean -= centre(j) * change[j] / columns.scale[j];
      }
      b += mean;
      evaluate();
    }
  }

  @Override
  public Measurement measure() {
    // Doubling what is removable allows for the rounding of R.
    double rounding = Math.ulp(1.0) * (8 + Math.sqrt(y.length)) * squares;
    double least = Math.max(0, squares - 2 * removable - rounding);
    int n = y.length;
    return new Measurement(
        squares / 2 / n,
        OptionalDouble.of(least / 2 / n),
        loss.floor / n,
        OptionalDouble.empty(),
        false);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return rank < 0
        ? Optional.empty()
        : Optional.of(new StopReason("refinements", MOST_REFINEMENTS, MOST_REFINEMENTS));
  }

  @Override
  public List<String> warnings() {
    return rank < 0 || rank == w.length
        ? List.of()
        : List.of(
            "The "
                + w.length
                + " features have rank "
                + rank
                + ", so many fits are equally good. This is the one whose coefficients have the least norm.");
  }

  @Override
  public void weigh(Strength none) {}

  @Override
  public Fit fit() {
    return new Fit(w.clone(), b);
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
