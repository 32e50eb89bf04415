package org.fenchel.function.internal.datafit;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;

/**
 * The losses of support vector machines: the distance of {@code t} from an interval, or the square
 * of that. The interval is {@code [1, ∞)} for a margin, and {@code [−p, p]} for a residual.
 *
 * <p>The conjugate is {@code s·e}, plus {@code s²/4} for the square, where {@code e} is the end of
 * the interval on the side of {@code s}.
 */
public record IntervalLoss(double low, double high, boolean squared) implements Datafit.Proximable {
  /** Returns {@code max(0, 1 − m)}, or its square. */
  public static IntervalLoss hinge(boolean squared) {
    return new IntervalLoss(1, Double.POSITIVE_INFINITY, squared);
  }

  /** Returns {@code max(0, |r| − p)}, or its square. */
  public static IntervalLoss epsilonInsensitive(double p, boolean squared) {
    return new IntervalLoss(-p, p, squared);
  }

  @Override
  public String name() {
    return (squared ? "the squared " : "the ")
        + (isClassification() ? "hinge loss" : "epsilon-insensitive loss");
  }

  @Override
  public boolean isClassification() {
    return high == Double.POSITIVE_INFINITY;
  }

  @Override
  public double smoothness() {
    return squared ? 2 : Double.POSITIVE_INFINITY;
  }

  @Override
  public double leastSlope() {
    return squared ? Double.NEGATIVE_INFINITY : -1;
  }

  @Override
  public double greatestSlope() {
    return isClassification() ? 0 : -leastSlope();
  }

  @Override
  public boolean isQuadratic() {
    return squared && low == high;
  }

  /**
   * Sets {@code out} to {@code factor} times the signed distance of {@code t} from the interval.
   */
  public void excess(double factor, Tensor t, Tensor out) {
    ProximalMaps.clamp(t, low, high, out);
    out.combine(1, t, -1, out);
    if (factor != 1) {
      out.scale(factor, out);
    }
  }

  /** Returns the least prediction of a target that costs nothing. */
  public double lowestFree(double y) {
    return !isClassification() ? y + low : y > 0 ? low : -high;
  }

  /** Returns the greatest prediction of a target that costs nothing. */
  public double highestFree(double y) {
    return !isClassification() ? y + high : y > 0 ? high : -low;
  }

  @Override
  public void value(Tensor t, Tensor out, Tensor scratch) {
    excess(1, t, out);
    if (squared) {
      out.multiply(out, out);
    } else {
      scratch.scale(-1, out);
      Elementwise.maximum(out, scratch, out);
    }
  }

  @Override
  public void derivative(Tensor t, Tensor out, Tensor scratch) {
    excess(squared ? 2 : 1, t, out);
    if (!squared) {
      Elementwise.sign(out, out);
    }
  }

  @Override
  public void curvature(Tensor t, Tensor out, Tensor scratch) {
    if (!squared || isQuadratic()) {
      out.fill(squared ? 2 : 0);
      return;
    }
    // 2·[t is outside]
    excess(1, t, out);
    Elementwise.sign(out, out);
    out.multiply(out, out);
    out.scale(2, out);
  }

  @Override
  public void conjugate(Tensor s, Tensor out, Tensor scratch) {
    // s·(e + s/4)
    if (isClassification()) {
      Elementwise.affine(squared ? 0.25 : 0, s, low, out);
    } else {
      Elementwise.sign(s, out);
      out.combine(high, out, squared ? 0.25 : 0, s);
    }
    out.multiply(out, s);
  }

  @Override
  public void prox(double gamma, Tensor t, Tensor out, Tensor scratch) {
    excess(squared ? 2 * gamma / (1 + 2 * gamma) : 1, t, out);
    if (!squared) {
      ProximalMaps.clamp(out, -gamma, gamma, out);
    }
    out.combine(1, t, -1, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor s, Tensor out, Tensor scratch) {
    ProximalMaps.clamp(s, sigma * low, sigma * high, out);
    out.combine(1, s, -1, out);
    if (squared) {
      out.scale(1 / (1 + sigma / 2), out);
    } else {
      ProximalMaps.clamp(out, -1, 1, out);
    }
  }
}
