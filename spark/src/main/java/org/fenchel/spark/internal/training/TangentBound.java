package org.fenchel.spark.internal.training;

import java.util.Arrays;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.kernel.Tensor;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.spark.internal.rows.ColumnMoments;
import org.jspecify.annotations.Nullable;

/**
 * A lower bound on the optimum, from tangents that the method has paid for anyway.
 *
 * <p>A tangent {@code h + g·x} lies under the loss. So do 0 and every mixture of these, and the
 * least of such a plane plus the penalty is known in closed form. This is the Fenchel dual at the
 * rows' derivatives, which thus never leave the executors. A free intercept needs a plane that is
 * level in its direction: a mixture of two tangents that tilt opposite ways.
 */
final class TangentBound {
  /** After so many tangents that tilt the same way, one is fetched that does not. */
  private static final int PATIENCE = 6;

  private static final int MOST_PROBES = 12;

  private final Objective objective;
  private final PartitionedLoss loss;
  private final double[] slope;

  /** For each column, its root mean square times the root of the loss's largest curvature. */
  private final double[] columnNorms;

  private final long rows;
  private @Nullable Tangent rising;
  private @Nullable Tangent falling;
  private int sameWay = PATIENCE;
  private double interceptCurvature;
  private boolean lastRose;
  private double best;

  /** Takes the largest second derivative by the intercept. */
  TangentBound(
      Objective objective,
      PartitionedLoss loss,
      double interceptCurvature,
      ColumnMoments moments,
      long rows) {
    this.rows = rows;
    double largestCost =
        Arrays.stream(objective.loss().positiveCosts()).reduce(objective.loss().cost(), Math::max);
    double root = Math.sqrt(objective.loss().datafit().smoothness() * largestCost * (double) rows);
    int last = objective.length() - 1;
    columnNorms = new double[last + 1];
    Arrays.setAll(
        columnNorms,
        j ->
            root
                * (j == last
                    ? objective.constant()
                    : Math.hypot(moments.mean(j), Math.sqrt(moments.variance(j)))));
    this.objective = objective;
    this.loss = loss;
    this.interceptCurvature = interceptCurvature;
    slope = new double[objective.size()];
  }

  /** Returns the best bound so far, given one more tangent. */
  double with(Tangent latest) {
    if (!objective.freeIntercept() || latest.tilt() == 0) {
      offer(height(latest), latest.gradient(), latest.value());
      return best;
    }
    boolean rises = latest.tilt() > 0;
    keep(latest);
    sameWay = rises == lastRose ? sameWay + 1 : 0;
    lastRose = rises;
    if (sameWay >= PATIENCE || rising == null || falling == null) {
      probe(latest);
      sameWay = 0;
    }
    if (rising != null && falling != null) {
      double share = falling.tilt() / (falling.tilt() - rising.tilt());
      double rest = rising.tilt() / (rising.tilt() - falling.tilt());
      Tensor.wrap(slope)
          .combine(share, Tensor.wrap(rising.gradient()), rest, Tensor.wrap(falling.gradient()));
      slope[slope.length - 1] = 0;
      offer(
          share * height(rising) + rest * height(falling),
          slope,
          share * rising.value() + rest * falling.value());
    }
    return best;
  }

  /**
   * Returns {@code Σ|βᵢxᵢⱼ|} at most, for the rows' derivatives {@code β} where the loss has some
   * value. A smooth loss that is never negative has {@code βᵢ² ≤ 2·curvature·lossᵢ}.
   */
  private double magnitude(int weight, double value) {
    return Math.sqrt(2 * value) * columnNorms[weight % columnNorms.length];
  }

  /** Returns the plane's height at the origin, less what rounding may have added. */
  private double height(Tangent tangent) {
    double product = 0;
    double magnitude = tangent.value();
    for (int i = 0; i < slope.length; i++) {
      product += tangent.gradient()[i] * tangent.x()[i];
      magnitude += magnitude(i, tangent.value()) * Math.abs(tangent.x()[i]);
    }
    return tangent.value() - product - Rounding.allowance(magnitude, rows);
  }

  private void keep(Tangent tangent) {
    if (tangent.tilt() > 0) {
      rising = tangent;
    } else if (tangent.tilt() < 0) {
      falling = tangent;
    }
  }

  /** Moves the intercept downhill until the tilt changes its sign. */
  private void probe(Tangent from) {
    double[] x = from.x().clone();
    int last = x.length - 1;
    double least = 1e-9 * (Math.abs(x[last]) + Math.sqrt(from.value() / interceptCurvature));
    double step = Math.max(least, 3 * Math.abs(from.tilt()) / interceptCurvature);
    for (int probes = 0; probes < MOST_PROBES; probes++, step *= 8) {
      x[last] = from.x()[last] - Math.copySign(step, from.tilt());
      Tangent there = loss.aside(x);
      if (there.tilt() != 0 && there.tilt() > 0 != from.tilt() > 0) {
        interceptCurvature = Math.abs(there.tilt() - from.tilt()) / step;
        keep(there);
        return;
      }
    }
  }

  /**
   * Takes the {@link DualBound} of a plane, whose slope is {@code Xᵀθ} and whose height is {@code
   * D(θ)}.
   */
  private void offer(double height, double[] g, double value) {
    int length = objective.length();
    DualBound dual = new DualBound();
    for (int at = 0; at < g.length; at += length) {
      // A free intercept is left out, since the plane is level in its direction.
      for (int j = 0; j < length - (objective.freeIntercept() ? 1 : 0); j++) {
        double size = Math.abs(g[at + j]) + Rounding.allowance(magnitude(j, value), rows);
        dual.add(size - objective.penalties()[j].l1(), objective.penalties()[j]);
      }
    }
    double bound = dual.value(t -> t * height);
    best = bound > best ? bound : best;
  }
}
