package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Dense;

/** Short filters over arrays of one to three axes. None is empty, and none overlaps the output. */
public interface FilterKernels {
  /** {@code out[i] = Σₖ taps[k]·x[i + origin − k]}, with x periodic or else 0 outside itself. */
  void convolve(Dense x, Dense taps, Triple origin, boolean periodic, Dense out);

  /**
   * {@code out[i] = Σₖ h[k]·x[(2i + k) mod 2m]} and {@code out[n − m + i]} likewise with g, for
   * {@code i < m = ⌊n/2⌋} along the level's axis. For odd n, {@code out[m] = x[n − 1]}.
   */
  void analyse(Dense x, WaveletLevel level, Dense out);

  /** The transpose of {@link #analyse}. */
  void synthesise(Dense x, WaveletLevel level, Dense out);
}
