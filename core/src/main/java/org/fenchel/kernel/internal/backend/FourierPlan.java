package org.fenchel.kernel.internal.backend;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;

/**
 * A transform of one shape, with its tables and scratch space. A complex array is a list of its two
 * planes, and a real one a list of one. They have the right lengths, but may have other shapes.
 */
public interface FourierPlan {
  Shape spectrumShape();

  /** {@code Xₖ = Σⱼ xⱼ·e^(−2πi⟨j, k/n⟩)}, with zeros in any padding. A complex x may be X. */
  void forward(List<Dense> x, List<Dense> spectrum);

  /** {@code xⱼ = scale·Σₖ Xₖ·e^(2πi⟨j, k/n⟩)}. A real plan may destroy the spectrum. */
  void inverse(List<Dense> spectrum, double scale, List<Dense> x);

  /**
   * Runs {@code Fourier.solveNormal} in fewer passes, or returns false to have it made of
   * transforms.
   */
  default boolean solveNormal(NormalEquations system, Dense a, Dense b, Dense x) {
    return false;
  }
}
