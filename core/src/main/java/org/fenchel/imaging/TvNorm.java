package org.fenchel.imaging;

/** How total variation measures the gradient at a pixel. */
public enum TvNorm {
  /** Its Euclidean length, which treats all directions alike. */
  ISOTROPIC,
  /** The sum of its components' magnitudes, which favours edges along the axes. */
  ANISOTROPIC
}
