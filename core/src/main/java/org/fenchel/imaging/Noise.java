package org.fenchel.imaging;

/**
 * A kind of noise, and with it the term that measures how far an image {@code u} is from the data
 * {@code f}.
 */
public enum Noise {
  /** Added to every pixel alike: {@code ½‖u − f‖²}. */
  GAUSSIAN,
  /** Some pixels are replaced outright, as by salt and pepper: {@code ‖u − f‖₁}. */
  IMPULSE,
  /** That of counted photons: the Kullback-Leibler divergence {@code Σ u − f + f·log(f/u)}. */
  POISSON
}
