package org.fenchel.kernel.internal.saddle;

/** The two halves of an iteration of reflected Halpern PDHG, whose plain step is {@code T}. */
public interface PdhgStep {
  /** Sets the image to {@code T} of the point, with these steps for x, y and w. */
  void map(double tau, double sigma, double rho);

  /** Sets the point {@code z} to {@code λ(2Tz − z) + (1 − λ)z₀}, after a {@link #map}. */
  void pull(double lambda);
}
