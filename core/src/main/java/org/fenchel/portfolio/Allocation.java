package org.fenchel.portfolio;

import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.portfolio.internal.CertifiedWeights;

/** Weights that add up to 1, with their return and risk per period in a {@link Market}. */
public final class Allocation {
  private final Market market;
  private final CertifiedWeights found;

  Allocation(Market market, CertifiedWeights found) {
    this.market = market;
    this.found = found;
  }

  /** Returns the assets' names, in order. */
  public List<String> assets() {
    return market.assets();
  }

  /** Returns a copy of {@code w}, in the order of the assets. A short sale is negative. */
  public double[] weights() {
    return found.weights().clone();
  }

  /** Returns the weight of the asset with this name. */
  public double weight(String asset) {
    int index = assets().indexOf(asset);
    if (index < 0) {
      throw new IllegalArgumentException("There is no asset " + Assets.quoted(asset) + ".");
    }
    return found.weights()[index];
  }

  /** Returns {@code μᵀw}. */
  public double meanReturn() {
    double[] mean = market.mean();
    double sum = 0;
    for (int i = 0; i < mean.length; i++) {
      sum += mean[i] * found.weights()[i];
    }
    return sum;
  }

  /** Returns {@code wᵀCw}. */
  public double variance() {
    return found.outcome().measurement().objective();
  }

  /** Returns the square root of the variance. */
  public double volatility() {
    return Math.sqrt(variance());
  }

  /**
   * Returns a variance that no portfolio under the same limits is below. Uniform weights have none,
   * since nothing was minimised.
   */
  public OptionalDouble lowerBound() {
    return found.outcome().measurement().lowerBound();
  }

  /** Returns the fraction by which the variance is at most above the least. */
  public OptionalDouble gap() {
    return found.outcome().measurement().gap();
  }

  @Override
  public String toString() {
    StringJoiner held = new StringJoiner(", ", "{", "}");
    for (int i = 0; i < assets().size(); i++) {
      held.add(assets().get(i) + "=" + Arguments.show(found.weights()[i]));
    }
    return held.toString();
  }
}
