package org.fenchel.kernel.internal.image;

/** Chambolle-Pock iterations for a data term and total variation, several to a pass over memory. */
public interface TvSweep {
  /**
   * Runs {@code count} iterations, each with its own steps.
   *
   * <pre>
   * u⁺ = prox_τg(u − τ∇ᵀp)
   * p⁺ = project(p + σ∇(u⁺ + θ(u⁺ − u)))
   * </pre>
   */
  void advance(int count, double[] tau, double[] theta, double[] sigma);
}
