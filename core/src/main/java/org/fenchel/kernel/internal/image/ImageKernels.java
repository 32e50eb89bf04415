package org.fenchel.kernel.internal.image;

import org.fenchel.kernel.internal.Dense;

/**
 * The kernels of image problems. Sums are computed in {@code double} from arrays of any precision.
 */
public interface ImageKernels {
  /** Sets {@code out}, which may be {@code x}, to the prox of a data term. The step may be 0. */
  void prox(PixelFit fit, double step, Dense data, Dense x, Dense out);

  /** Returns a data term's value at the projection of {@code x} onto its domain. */
  double value(PixelFit fit, Dense data, Dense x);

  /**
   * Returns a data term's conjugate at {@code scale·y}, by {@link PixelFit#INFINITE_STEP}. Where
   * that is infinite, the result is merely huge.
   */
  double conjugate(PixelFit fit, Dense data, double scale, Dense y);

  /**
   * Runs ADMM's pass for a data term of {@code kx}, which {@code out} may be unless it adds. If the
   * pass does not advance, the state may be that array too.
   */
  void reflect(Reflection pass, PixelFit fit, Dense data, Dense kx, Dense state, Dense out);

  /** Prepares ADMM's passes for the total variation of so many channels. */
  TvSplitting splitting(PeriodicTv term, int channels);

  /** Prepares to measure a total-variation problem. */
  TvMeter meter(TvArrays arrays, TvMeter.Margins margins);
}
