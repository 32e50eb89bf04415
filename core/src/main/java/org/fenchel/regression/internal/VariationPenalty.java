package org.fenchel.regression.internal;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;

/**
 * {@code λ·Σ|xⱼ₊₁ − xⱼ|} over the leading elements of a vector. Its prox is Johnson's dynamic
 * programme (2013), which is exact, takes linear time, and is sequential, so it runs on the host.
 */
final class VariationPenalty extends Oracle {
  private final int count;
  private final double weight;
  private final HostArray point = new HostArray();
  private final HostArray image = new HostArray();
  private final double[] values;
  private final double[] lows;
  private final double[] highs;

  /** Where a piecewise linear derivative bends, and what its slope and constant gain there. */
  private final double[] knots;

  private final double[] slopes;
  private final double[] constants;

  VariationPenalty(int size, int count, double weight) {
    super("the tv penalty", Trait.of(Trait.PROX, Trait.FINITE, Trait.NON_NEGATIVE, Trait.ON_HOST));
    this.count = count;
    this.weight = weight;
    values = new double[size];
    lows = new double[count];
    highs = new double[count];
    knots = new double[2 * count];
    slopes = new double[2 * count];
    constants = new double[2 * count];
  }

  @Override
  protected Oracle copyIn(Site where) {
    return new VariationPenalty(values.length, count, weight);
  }

  @Override
  public double value(Tensor x) {
    double[] v = point.read(x);
    double sum = 0;
    for (int j = 1; j < count; j++) {
      sum += Math.abs(v[j] - v[j - 1]);
    }
    return weight * sum;
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    System.arraycopy(point.read(x), 0, values, 0, values.length);
    forward(gamma * weight);
    for (int j = count - 1; j >= 0; j--) {
      values[j] = j == count - 1 ? lows[j] : Math.max(lows[j], Math.min(highs[j], values[j + 1]));
    }
    System.arraycopy(values, 0, image.blank(out), 0, values.length);
    image.commit(out);
  }

  /**
   * The best cost up to element {@code j} has the derivative {@code dⱼ(t) = t − xⱼ + clamp(dⱼ₋₁(t),
   * −λ, λ)}. Finds where each is {@code ∓λ}, and where the last is 0.
   */
  private void forward(double lambda) {
    int left = count;
    int right = count - 1;
    for (int j = 0; j < count; j++) {
      double edge = j == 0 ? 0 : lambda;
      double level = j == count - 1 ? 0 : lambda;
      double slope = 1;
      double constant = -values[j] - edge;
      for (; left <= right && slope * knots[left] + constant < -level; left++) {
        slope += slopes[left];
        constant += constants[left];
      }
      lows[j] = (-level - constant) / slope;
      double lastSlope = 1;
      double lastConstant = -values[j] + edge;
      for (; left <= right && lastSlope * knots[right] + lastConstant > level; right--) {
        lastSlope -= slopes[right];
        lastConstant -= constants[right];
      }
      highs[j] = (level - lastConstant) / lastSlope;
      bend(--left, lows[j], slope, constant + level);
      bend(++right, highs[j], -lastSlope, level - lastConstant);
    }
  }

  private void bend(int index, double at, double slope, double constant) {
    knots[index] = at;
    slopes[index] = slope;
    constants[index] = constant;
  }
}
