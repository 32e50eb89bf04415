package org.fenchel.kernel.internal.image;

import java.util.List;
import org.fenchel.kernel.internal.Dense;

/** The passes of ADMM over a {@link PeriodicTv}, with their scratch space. */
public interface TvSplitting {
  /**
   * Runs one pass. The arrays must not overlap.
   *
   * @param x one array for each channel, as {@code out} has
   * @param state for each channel, one array per axis
   */
  void reflect(Reflection pass, List<Dense> x, List<Dense> state, List<Dense> out);

  /** Returns {@code Σ‖(Dx)ᵢ‖} over the scene, computed in {@code double}. */
  double variation(List<Dense> x);
}
