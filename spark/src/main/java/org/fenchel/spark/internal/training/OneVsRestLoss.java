package org.fenchel.spark.internal.training;

import java.io.Serializable;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;

/**
 * What the rows pay for their predictions {@code z}, in each of the model's weight vectors. No row
 * pays less than 0.
 *
 * @param reach the half-width of a tube, or Huber's threshold
 * @param positives for each vector of a classifier, the label that should get a positive {@code z}
 * @param positiveCosts for each vector, the factor on the loss of those rows
 * @param cost the factor on the loss of every other row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record OneVsRestLoss(
    Kind kind, double reach, double[] positives, double[] positiveCosts, double cost)
    implements Serializable {
  /** The formulas, with {@code y = ±1} for a classifier. */
  public enum Kind {
    /** {@code log(1 + exp(−yz))}. */
    LOGISTIC,
    /** {@code max(0, 1 − yz)²}. */
    SQUARED_HINGE,
    /** {@code max(0, |z − y| − reach)²}. */
    TUBE,
    /** {@code (z − y)²/2} up to the reach, and linear beyond. */
    HUBER
  }

  /** Returns the loss of a regression. */
  public static OneVsRestLoss of(Kind kind, double reach, double cost) {
    return new OneVsRestLoss(kind, reach, new double[0], new double[0], cost);
  }

  int vectors() {
    return Math.max(1, positives.length);
  }

  boolean isQuadratic() {
    return kind == Kind.TUBE && reach == 0;
  }

  /** Returns the largest second derivative of the formula. */
  double smoothness() {
    return kind == Kind.LOGISTIC ? 0.25 : kind == Kind.HUBER ? 1 : 2;
  }

  double target(double label, int vector) {
    return positives.length == 0 ? label : label == positives[vector] ? 1 : -1;
  }

  double cost(double label, int vector) {
    return positives.length > 0 && label == positives[vector] ? positiveCosts[vector] : cost;
  }

  /**
   * Returns the loss of predictions {@code z}, and replaces them by its derivatives. It overwrites
   * the two scratch arrays.
   */
  double evaluate(Dense z, Dense y, Dense costs, Dense s, Dense t) {
    double value;
    switch (kind) {
      case LOGISTIC -> {
        // s = −yz, z = −y·σ(s)
        s.multiply(y, z);
        s.scale(-1, s);
        Elementwise.softplus(s, t);
        value = t.dot(costs);
        Elementwise.sigmoid(s, s);
        z.multiply(y, s);
        z.scale(-1, z);
      }
      case SQUARED_HINGE -> {
        // s = max(0, 1 − yz), z = −2ys
        s.multiply(y, z);
        Elementwise.affine(-1, s, 1, s);
        t.fill(0);
        Elementwise.maximum(s, t, s);
        t.multiply(s, s);
        value = t.dot(costs);
        z.multiply(y, s);
        z.scale(-2, z);
      }
      case TUBE -> {
        // s = the part of z − y beyond the reach, z = 2s
        z.combine(1, z, -1, y);
        clamp(z, s, t);
        s.combine(1, z, -1, s);
        t.multiply(s, s);
        value = t.dot(costs);
        z.scale(2, s);
      }
      default -> {
        // s = the part of z − y within the reach, loss = s·(z − y − s/2), z = s
        z.combine(1, z, -1, y);
        clamp(z, s, t);
        t.combine(1, z, -0.5, s);
        t.multiply(t, s);
        value = t.dot(costs);
        z.assign(s);
      }
    }
    z.multiply(z, costs);
    return value;
  }

  private void clamp(Dense x, Dense out, Dense scratch) {
    scratch.fill(reach);
    Elementwise.minimum(x, scratch, out);
    scratch.fill(-reach);
    Elementwise.maximum(out, scratch, out);
  }

  /**
   * Returns what stands for a row's second derivative, given its first. Where Huber's loss has
   * none, it is a small share of the largest.
   */
  double curvature(double slope, double rowCost) {
    double size = rowCost > 0 ? Math.abs(slope) / rowCost : 0;
    return rowCost
        * switch (kind) {
          case LOGISTIC -> Math.max(0, size * (1 - size));
          case SQUARED_HINGE, TUBE -> size > 0 || isQuadratic() ? 2 : 0;
          case HUBER -> size < (1 - 1e-12) * reach ? 1 : 0.01;
        };
  }
}
