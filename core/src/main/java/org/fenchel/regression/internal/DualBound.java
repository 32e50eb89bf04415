package org.fenchel.regression.internal;

import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * Measures a fit against the dual problem: {@code max −loss*(θ) − penalty*(−Xᵀθ)} over the {@code
 * θ} that are orthogonal to the {@link FreeSpace}. No objective is negative, so 0 is always a
 * bound.
 */
final class DualBound {
  /** Products are kept exact from this share of the threshold on, for the working set to see. */
  static final double NEAR = 0.93;

  final Correlations correlations;

  /** So many leading coefficients have no penalty. */
  final int unpenalised;

  private final Columns columns;
  private final RowLoss loss;
  private final Layout layout;
  private final @Nullable FreeSpace free;
  private final Dense theta;
  private final Dense scaled;
  private Strength strength = Strength.NONE;
  private double best;
  private double share;
  private double radius;
  private double firstSlope;

  /** What the penalty applies to. */
  enum Layout {
    NOTHING,
    COEFFICIENTS,
    /** All coefficients but the first, as for {@link Columns#tails}. */
    STEPS,
    /** The differences of neighbouring coefficients. */
    DIFFERENCES
  }

  DualBound(Design design, RowLoss loss, Layout layout) {
    this.columns = design.columns;
    this.loss = loss;
    this.layout = layout;
    this.correlations = new Correlations(design);
    this.theta = design.vector();
    this.scaled = design.vector();
    this.unpenalised =
        switch (layout) {
          case NOTHING -> columns.count;
          case COEFFICIENTS -> 0;
          case STEPS, DIFFERENCES -> Math.min(1, columns.count);
        };
    this.free =
        layout == Layout.NOTHING && !ColumnBasis.isAffordable(columns)
            ? null
            : new FreeSpace(freeColumns(), loss, design.host);
  }

  private Columns freeColumns() {
    if (layout == Layout.NOTHING) {
      return columns;
    }
    if (layout == Layout.DIFFERENCES) {
      return columns.tails(unpenalised);
    }
    double[] first = new double[unpenalised * columns.rows];
    if (unpenalised > 0) {
      columns.add(0, 1, columns.ones(), first);
    }
    return new DenseColumns(first, columns.rows, unpenalised, columns.intercept, false);
  }

  void weigh(Strength next) {
    strength = next;
    best = 0;
    correlations.unscreen();
  }

  /** Measures {@code w}, given its predictions {@code z} and their loss and slopes. */
  Measurement measure(double[] w, Dense z, double lossValue, Dense u) {
    double objective = lossValue;
    for (int j = unpenalised; j < w.length; j++) {
      objective += strength.of(layout == Layout.DIFFERENCES ? w[j] - w[j - 1] : w[j]);
    }
    int n = columns.rows;
    if (!Double.isFinite(objective)) {
      return Measurement.of(objective);
    }
    if (free == null) {
      return new Measurement(
          objective / n, OptionalDouble.empty(), 0, OptionalDouble.of(residual(u)), false);
    }
    free.project(z, u, theta);
    double dual = layout == Layout.NOTHING ? loss.dualValue(theta) : penalisedDual();
    // The dual objective is strongly concave, with the inverse of the loss's smoothness.
    radius = Math.sqrt(2 * loss.smoothness() * (Math.max(0, objective - dual) + 1e-14 * objective));
    best = dual > best ? dual : best;
    return new Measurement(
        objective / n,
        OptionalDouble.of(Math.min(best, objective) / n),
        loss.floor / n,
        OptionalDouble.empty(),
        false);
  }

  /** Either pays the penalty's conjugate, or shortens {@code θ} until there is nothing to pay. */
  private double penalisedDual() {
    boolean differences = layout == Layout.DIFFERENCES;
    correlations.moveTo(theta, differences ? 0 : NEAR * strength.l1());
    double largest = 0;
    double excess = 0;
    double product = 0;
    for (int k = correlations.freshCount - 1; k >= 0 && correlations.fresh[k] >= unpenalised; k--) {
      product = correlations.products[k] + (differences ? product : 0);
      double over = Math.max(0, Math.abs(product) - strength.l1());
      largest = Math.max(largest, Math.abs(product));
      excess += over * over;
    }
    share = largest <= strength.l1() ? 1 : strength.l1() / largest;
    scaled.scale(share, theta);
    double shortened = share > 0 ? loss.dualValue(scaled) : 0;
    if (share < 1 && strength.l2() > 0) {
      double paid = loss.dualValue(theta) - excess / (2 * strength.l2());
      if (paid > shortened) {
        share = 1;
        return paid;
      }
    }
    return shortened;
  }

  /** Discards the columns that the last measurement proves to be zero at the optimum. */
  void screen(double[] w) {
    if (strength.l1() > 0) {
      correlations.screen(share, radius, strength.l1(), w, unpenalised);
    }
  }

  /** Returns the gradient's norm as a share of the first, with all columns at unit length. */
  private double residual(Dense u) {
    correlations.moveTo(u, 0);
    double total = columns.intercept ? u.sum() : 0;
    double squares = total * total / columns.rows;
    for (int j = 0; j < columns.count; j++) {
      double slope = correlations.products[j] - columns.mean[j] * total;
      squares += columns.norm[j] > 0 ? Math.pow(slope / columns.norm[j], 2) : 0;
    }
    firstSlope = firstSlope > 0 ? firstSlope : Math.sqrt(squares);
    return squares == 0 ? 0 : Math.sqrt(squares) / firstSlope;
  }
}
