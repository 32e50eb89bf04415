package org.fenchel.glm.internal;

import org.fenchel.kernel.Tensor;

/** The penalty {@code l1·|w| + l2·w²/2} on a weight, beside the sum of the losses. */
public record ElasticNet(double l1, double l2) {
  public static final ElasticNet NONE = new ElasticNet(0, 0);
  public static final ElasticNet LASSO = new ElasticNet(1, 0);
  public static final ElasticNet RIDGE = new ElasticNet(0, 1);

  public double of(double w) {
    return l1 * Math.abs(w) + l2 * w * w / 2;
  }

  /** Returns the sum over some weights. */
  public double of(Tensor w) {
    return (l1 > 0 ? l1 * w.norm1() : 0) + (l2 > 0 ? l2 * w.dot(w) / 2 : 0);
  }

  /** Returns {@code of(to) − of(from)}, without cancellation. */
  public double change(double from, double to) {
    return l1 * (Math.abs(to) - Math.abs(from)) + l2 * (to - from) * (to + from) / 2;
  }

  /** Returns the shortest subgradient of the penalty plus a loss that has this derivative. */
  public double subgradient(double w, double derivative) {
    double smooth = derivative + l2 * w;
    if (w != 0) {
      return smooth + Math.copySign(l1, w);
    }
    return Math.abs(smooth) <= l1 ? 0 : smooth - Math.copySign(l1, smooth);
  }
}
