package org.fenchel.glm.internal.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * Measures a fit against the dual problem: {@code max −loss*(θ) − penalty*(−Xᵀθ)} over the {@code
 * θ} that are orthogonal to the {@link UnpenalisedSpace}. No objective is negative, so 0 is always
 * a bound.
 *
 * <p>Centring, scaling, factorising and multiplying each change a column by a few roundings of its
 * length. That moves the optimum by as many roundings of {@code ‖θ‖·Σ|wⱼ|‖xⱼ‖}, which the bound
 * subtracts. It matters where columns are nearly dependent, so that large terms cancel.
 */
public final class DualityGap {
  /** Products are kept exact from this share of the threshold on, for the working set to see. */
  public static final double NEAR = 0.93;

  /** Rounding that costs the bound less than this share needs no special care. */
  private static final double HARMLESS = 1e-9;

  public final Correlations correlations;

  /** So many leading coefficients have no penalty. */
  public final int unpenalised;

  private final CentredColumns columns;
  private final CentredLoss loss;
  private final Layout layout;
  private final Accuracy accuracy;
  private final @Nullable UnpenalisedSpace free;
  private final ScaledGradient gradient;
  private final Dense theta;
  private final DualBound dualBound = new DualBound();

  /** The length that the rounding of each penalised variable's column is relative to. */
  private final double[] extents;

  private final double longest;
  private final LargeColumns large;
  private ElasticNet elasticNet = ElasticNet.NONE;
  private double objective = Double.NaN;
  private double best;
  private double allowance;

  /** The share of the objective that rounding may cost by shortening {@code θ}. */
  private double blur;

  private double radius;

  /** What the penalty applies to. */
  public enum Layout {
    NOTHING,
    COEFFICIENTS,
    /** All coefficients but the first, as for {@link CentredColumns#tails}. */
    STEPS,
    /** The differences of neighbouring coefficients. */
    DIFFERENCES
  }

  public DualityGap(ColumnProducts design, CentredLoss loss, Layout layout, Accuracy accuracy) {
    this.columns = design.columns;
    this.loss = loss;
    this.layout = layout;
    this.accuracy = accuracy;
    this.correlations = new Correlations(design);
    this.gradient = new ScaledGradient(columns, loss, accuracy.tolerance());
    this.theta = design.vector();
    this.extents =
        layout == Layout.DIFFERENCES ? CentredColumns.tailSums(columns.extent) : columns.extent;
    this.longest = Arrays.stream(extents).max().orElse(0);
    this.large = new LargeColumns(columns, design.host);
    this.unpenalised =
        switch (layout) {
          case NOTHING -> columns.count;
          case COEFFICIENTS -> 0;
          case STEPS, DIFFERENCES -> Math.min(1, columns.count);
        };
    this.free =
        layout == Layout.NOTHING && !ColumnBasis.isAffordable(columns)
            ? null
            : new UnpenalisedSpace(freeColumns(), loss, design.host);
  }

  private CentredColumns freeColumns() {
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
    CentredColumns copy =
        new DenseColumns(first, columns.rows, unpenalised, columns.intercept, false);
    System.arraycopy(columns.extent, 0, copy.extent, 0, unpenalised);
    return copy;
  }

  public void setPenalty(ElasticNet next) {
    elasticNet = next;
    best = 0;
    correlations.unscreen();
  }

  /** Returns what the penalty sees of a coefficient. */
  private double variable(double[] w, int j) {
    return layout == Layout.DIFFERENCES && j > 0 ? w[j] - w[j - 1] : w[j];
  }

  /** Measures {@code w} and {@code b}, given their predictions {@code z}, loss and slopes. */
  public Measurement measure(double[] w, double b, Dense z, double lossValue, Dense u) {
    int n = columns.rows;
    double magnitude = Math.abs(b) * Math.sqrt(n);
    int support = 0;
    objective = lossValue;
    for (int j = 0; j < w.length; j++) {
      double v = variable(w, j);
      if (v != 0) {
        objective += j < unpenalised ? 0 : elasticNet.of(v);
        magnitude += extents[j] * Math.abs(v);
        support++;
      }
    }
    if (!Double.isFinite(objective)) {
      return Measurement.of(objective);
    }
    double noise = loss.noise(magnitude, support, Math.abs(b) + columns.level(w));
    // Once every probability rounds to 1, separated classes have nothing more to gain.
    boolean saturates = loss.isLogistic() && layout != Layout.COEFFICIENTS;
    double floor = accuracy.floor(loss, noise + (saturates ? n * Rounding.EPSILON : 0));
    if (free == null) {
      correlations.moveTo(u, 0);
      return gradient.measure(
          objective, correlations.products, columns.intercept ? u.sum() : 0, floor);
    }
    free.project(z, u, theta);
    double length = theta.norm2();
    allowance =
        Rounding.allowance(length * (magnitude + free.stepMagnitude()) + objective, n)
            + 2 * free.overlap() * (z.norm2() + free.stepMagnitude())
            + noise;
    double dual =
        layout == Layout.NOTHING
            ? loss.dual(1, theta)
            : penalisedDual(Rounding.allowance(length, n), magnitude);
    dual -= allowance;
    // The dual objective is strongly concave, with the inverse of the loss's smoothness.
    radius =
        Math.sqrt(
            2 * loss.datafit.smoothness() * (Math.max(0, objective - dual) + 1e-14 * objective));
    best = dual > best ? dual : best;
    Measurement measured =
        new Measurement(
            objective / n, OptionalDouble.of(best / n), floor / n, OptionalDouble.empty(), false);
    return free.factors.spansAll ? measured : Accuracy.asResidual(measured);
  }

  /**
   * Returns the {@link DualBound} at {@code θ}. A product {@code xⱼᵀθ} may be out by {@code
   * error·‖xⱼ‖}. The allowance covers that at the current coefficients. Where it is no negligible
   * share of the threshold, the optimal ones could be far larger, so the product is taken to be
   * larger by it.
   *
   * <p>In a column of very large units, rounding alone would shorten all of {@code θ}. That much of
   * its violation is instead multiplied by a bound on its coefficient, and added to the allowance.
   */
  private double penalisedDual(double error, double magnitude) {
    boolean differences = layout == Layout.DIFFERENCES;
    double l1 = elasticNet.l1();
    boolean blurred = error * longest > (1 - NEAR) / 2 * l1;
    correlations.moveTo(theta, differences || blurred ? 0 : NEAR * l1);
    // Rounding the coefficients moves θ too, so no product comes closer to its target than this.
    double slack = 2 * (error + Rounding.EPSILON * magnitude);
    double harmless = HARMLESS * l1 + Math.sqrt(2 * HARMLESS * elasticNet.l2() * objective);
    boolean anyLarge = !differences && slack * longest > harmless;
    if (anyLarge) {
      large.cover(harmless / slack);
    }
    double predictions = 2 * magnitude + Math.sqrt(2 * objective / loss.datafit.smoothness());
    dualBound.clear();
    blur = 0;
    double product = 0;
    for (int k = correlations.freshCount - 1; k >= 0 && correlations.fresh[k] >= unpenalised; k--) {
      int j = correlations.fresh[k];
      product = correlations.products[k] + (differences ? product : 0);
      double uncertainty = error * extents[j] > HARMLESS * l1 ? error * extents[j] : 0;
      double over = Math.max(0, Math.abs(product) + uncertainty - l1);
      double limit = anyLarge ? large.limit(j) * predictions : Double.POSITIVE_INFINITY;
      // The penalty is at most the objective, which may be the better bound.
      if (anyLarge && elasticNet.of(limit) < objective) {
        double forgiven = Math.min(over, slack * extents[j]);
        allowance += forgiven * limit;
        over -= forgiven;
      } else if (l1 > 0 && over > 0) {
        blur = Math.max(blur, Math.min(over, slack * extents[j]) / l1);
      }
      dualBound.add(over, elasticNet);
    }
    return dualBound.value(t -> loss.dual(t, theta));
  }

  /** Discards the columns that the last measurement proves to be zero at the optimum. */
  public void screen(double[] w) {
    if (elasticNet.l1() > 0) {
      correlations.screen(dualBound.scale(), radius, elasticNet.l1(), w, unpenalised);
    }
  }

  /** Returns the objective of the last measurement, even if that was abandoned. */
  public double objective() {
    return objective / columns.rows;
  }

  /** Returns whether much of the last gap is due to rounding. */
  public boolean isAtRounding() {
    return objective - best <= 4 * (allowance + blur * objective);
  }

  /** Returns how classes are separated at no penalty, if they are, given the last predictions. */
  public Optional<Separation> separation(double[] w, Dense z) {
    if (!loss.isLogistic() || layout == Layout.COEFFICIENTS) {
      return Optional.empty();
    }
    if (layout != Layout.NOTHING) {
      return Separation.byOneColumn(Objects.requireNonNull(free).columns, loss.targets())
          .map(found -> Separation.BY_SUM);
    }
    return Separation.byOneColumn(columns, loss.targets())
        .or(() -> Separation.byFit(columns, loss.targets(), w, z))
        .or(() -> free == null ? Optional.empty() : free.separation(theta));
  }

  public List<String> warnings() {
    if (free == null) {
      return gradient.warnings();
    }
    ColumnBasis factors = free.factors;
    List<String> warnings = new ArrayList<>(factors.warnings());
    if (factors.spansAll && factors.leavesOut()) {
      warnings.add(factors.describeRank() + " The bound is that of the independent ones.");
    }
    return warnings;
  }
}
