package org.fenchel.kernel.internal.backend;

/** Chambolle-Pock iterations for total-variation denoising, several to a pass over memory. */
public interface TvSweep {
  /**
   * What a duality gap is made of, all computed in {@code double}.
   *
   * @param squaredError {@code ‖u − f‖²}
   * @param variation {@code Σ‖(∇u)ᵢ‖}
   * @param correlation {@code ⟨∇ᵀp, f⟩}
   * @param squaredDivergence {@code ‖∇ᵀp‖²}
   * @param largestNorm {@code max ‖pᵢ‖}
   */
  record Sums(
      double squaredError,
      double variation,
      double correlation,
      double squaredDivergence,
      double largestNorm) {}

  /**
   * Runs {@code count} iterations, each with its own steps.
   *
   * <pre>
   * u⁺ = (u − τ∇ᵀp + τf) / (1 + τ)
   * p⁺ = project(p + σ∇(u⁺ + θ(u⁺ − u)))
   * </pre>
   */
  void advance(int count, double[] tau, double[] theta, double[] sigma);

  Sums measure();
}
