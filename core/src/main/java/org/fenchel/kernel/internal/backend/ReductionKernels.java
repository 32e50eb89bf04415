package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Dense;

/** Sums and maxima, accumulated in {@code double} in an order that ignores the thread count. */
public interface ReductionKernels {
  double sum(Dense x);

  double sumAbs(Dense x);

  /** Returns the largest magnitude, NaN if there is one, and 0 for no elements. */
  double maxAbs(Dense x);

  double dot(Dense x, Dense y);

  double squaredDistance(Dense x, Dense y);
}
