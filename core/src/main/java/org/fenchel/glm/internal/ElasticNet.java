package org.fenchel.glm.internal;

/** The weights of {@code l1·‖w‖₁ + l2·‖w‖²/2}, beside the sum of the losses. */
public record ElasticNet(double l1, double l2) {
  public static final ElasticNet NONE = new ElasticNet(0, 0);

  public double of(double w) {
    return l1 * Math.abs(w) + l2 * w * w / 2;
  }

  /** Returns {@code of(to) − of(from)}, without cancellation. */
  public double change(double from, double to) {
    return l1 * (Math.abs(to) - Math.abs(from)) + l2 * (to - from) * (to + from) / 2;
  }
}
