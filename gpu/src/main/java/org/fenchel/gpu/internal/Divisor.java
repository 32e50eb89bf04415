package org.fenchel.gpu.internal;

/**
 * A positive number that kernels divide by, with a multiplication and a shift (Granlund and
 * Montgomery, 1994). It is the struct of this name in {@code launch.cuh}.
 */
record Divisor(int value) {
  /** Returns {@code ⌈2³¹⁺ˢ / value⌉} for {@code s = ⌈log₂ value⌉}, which fits in 32 bits. */
  int reciprocal() {
    int shift = Integer.SIZE - Integer.numberOfLeadingZeros(value - 1);
    return (int) Launcher.ceilDiv(1L << (31 + shift), value);
  }

  long word() {
    return (long) reciprocal() << Integer.SIZE | value;
  }
}
