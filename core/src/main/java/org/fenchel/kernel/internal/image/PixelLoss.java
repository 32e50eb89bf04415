package org.fenchel.kernel.internal.image;

/**
 * The loss {@code ℓ(u, f)} of a pixel {@code u} whose data is {@code f}. A back end gives each one
 * a prox and a value, and every image kernel follows from those two.
 */
public enum PixelLoss {
  /** {@code ½(u − f)²}, for Gaussian noise. */
  SQUARED,
  /** {@code |u − f|}, for impulse noise. */
  ABSOLUTE,
  /** {@code u − f + f·log(f/u)} on {@code u ≥ 0}, for Poisson noise. */
  POISSON,
  /** The constraint {@code u = f}. */
  EXACT,
  /** No loss, whatever the data. */
  NONE
}
