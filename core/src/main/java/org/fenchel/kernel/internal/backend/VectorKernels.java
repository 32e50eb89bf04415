package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Dense;

/** Element-wise arithmetic. */
public interface VectorKernels {
  /** {@code out = value}. */
  void fill(double value, Dense out);

  /** {@code out = x}, where {@code x} may have either precision. */
  void copy(Dense x, Dense out);

  /** {@code out = a·x}. */
  void scale(double a, Dense x, Dense out);

  /** {@code out = a·x + b·y}. */
  void combine(double a, Dense x, double b, Dense y, Dense out);

  /** {@code out += a·(x − y)}. */
  void addScaledDifference(double a, Dense x, Dense y, Dense out);

  /** {@code out = x·y}. */
  void multiply(Dense x, Dense y, Dense out);

  /** {@code out = x / y}. */
  void divide(Dense x, Dense y, Dense out);

  /** {@code out = exp(x)} to within two units in the last place. */
  void exp(Dense x, Dense out);
}
