package org.fenchel.imaging;

/** What inpainting takes a plausible image to have little of. */
public enum Prior {
  /** Total variation. It suits photographs best. */
  TV,
  /** The ℓ1 norm of the complex, unitary Fourier coefficients: compressive sensing. */
  FOURIER,
  /**
   * The ℓ1 norm of the coefficients in Daubechies' orthogonal wavelet with four moments, at full
   * depth.
   */
  WAVELET
}
