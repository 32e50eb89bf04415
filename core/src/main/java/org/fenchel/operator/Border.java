package org.fenchel.operator;

/** What a convolution takes to lie outside its array. */
public enum Border {
  /** The array repeats. A least-squares term of this convolution has a prox by FFT. */
  PERIODIC,
  /** Zeros. */
  ZERO,
  /** Nothing: the result is smaller by the kernel's extents less one, and needs no outside. */
  VALID
}
