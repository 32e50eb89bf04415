package org.fenchel.glm.internal.bound;

import java.util.function.DoubleUnaryOperator;
import org.fenchel.data.internal.FeatureMatrix;
import org.fenchel.glm.internal.DataTerm;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.linalg.internal.Rounding;

/**
 * The lower bound of every linear model. For {@code min loss(Xw) + penalty(w)}, any {@code θ} gives
 * {@code D(θ) − penalty*(Xᵀθ)}, where {@code D} is the loss's part of the dual objective.
 *
 * <p>The elastic net's conjugate is {@code Σ eⱼ²/2·l2}, where {@code eⱼ} is the excess of {@code
 * |xⱼᵀθ|} over {@code l1}. So it takes the better of two multiples {@code tθ}:
 *
 * <ul>
 *   <li>the largest at which no product exceeds {@code l1}, where the conjugate is 0;
 *   <li>the best by {@code t·D(θ) − t²·penalty*(Xᵀθ)}. That is a lower bound for {@code t ≤ 1}, as
 *       {@code D} is concave and no loss is negative, so that {@code D(0) ≥ 0}.
 * </ul>
 */
public final class DualBound {
  /** A ridge's rounding is worked out column by column if it is over this share of the gap. */
  private static final double NEGLIGIBLE = 1e-4;

  private double scale = 1;
  private double conjugate;
  private int terms;

  /** Starts on another dual point. */
  public void clear() {
    scale = 1;
    conjugate = 0;
    terms = 0;
  }

  /** Takes the excess of one column's product over {@code l1}, which includes its rounding. */
  public void add(double excess, ElasticNet penalty) {
    if (excess > 0) {
      scale = Math.min(scale, penalty.l1() / (penalty.l1() + excess));
      conjugate +=
          penalty.l2() > 0 ? excess * excess / (2 * penalty.l2()) : Double.POSITIVE_INFINITY;
      terms++;
    }
  }

  /** Returns the bound, given {@code t ↦ D(tθ)}. */
  public double value(DoubleUnaryOperator lossPart) {
    double bound = scale > 0 ? lossPart.applyAsDouble(scale) : 0;
    if (scale < 1 && Double.isFinite(conjugate)) {
      double whole = lossPart.applyAsDouble(1);
      double cost = conjugate + Rounding.allowance(conjugate, terms);
      double t = bestScale(whole, cost, 1);
      if (t * (whole - t * cost) > bound) {
        scale = t;
        return t * (whole - t * cost);
      }
    }
    return bound;
  }

  /** Returns the {@code t} of the last {@link #value}. */
  public double scale() {
    return scale;
  }

  /** Returns the {@code t} from 0 to a limit that maximises {@code t·lossPart − t²·conjugate}. */
  public static double bestScale(double lossPart, double conjugate, double limit) {
    return lossPart > 0 ? Math.min(limit, lossPart / (2 * conjugate)) : 0;
  }

  /** Returns how far rounding can have moved {@code Xᵀβ}, in norm. */
  private static double productError(FeatureMatrix design, double norm1OfBeta) {
    return Rounding.allowance(norm1OfBeta * Math.sqrt(design.squaredRadius()), design.count());
  }

  /** Returns the bound under the penalty {@code ‖w‖₁}, given {@code Xᵀβ} as it was computed. */
  public static double lasso(FeatureMatrix design, DataTerm loss, Dense beta, Dense product) {
    DualBound bound = new DualBound();
    bound.add(product.normInfinity() + productError(design, beta.norm1()) - 1, ElasticNet.LASSO);
    return bound.value(t -> loss.dual(-t, beta));
  }

  /**
   * Returns the bound under the penalty {@code ½‖w‖²}.
   *
   * @param leastGap the least relative gap that the bound is meant to show
   * @param lossPart {@code D} at {@code β}, less its rounding
   * @param product {@code Xᵀβ} as it was computed, with a row for each column
   */
  public static double ridge(
      FeatureMatrix design, double leastGap, double lossPart, Dense beta, Dense product) {
    double mass = beta.norm1();
    double squaredNorm = product.dot(product);
    // ‖p + e‖² ≤ ‖p‖² + 2·Σ|pⱼeⱼ| + ‖e‖²
    double error = productError(design, mass);
    double cross = error * Math.sqrt(squaredNorm);
    if (cross > NEGLIGIBLE * leastGap * Math.abs(lossPart)) {
      int vectors = product.length() / design.width();
      double sum = 0;
      for (int at = 0; at < product.length(); at++) {
        sum += design.magnitude(at / vectors) * Math.abs(product.get(at));
      }
      cross = Math.min(cross, Rounding.allowance(mass * sum, design.count()));
    }
    squaredNorm += 2 * cross + error * error + Rounding.allowance(squaredNorm, product.length());
    double t = bestScale(lossPart, squaredNorm / 2, 1);
    return t > 0 ? t * (lossPart - t * squaredNorm / 2) : 0;
  }
}
