package org.fenchel.simd.internal.tv;

import org.fenchel.kernel.internal.image.TvArrays;

/** A band of rows of a total-variation sweep, in channels that share their norms. */
interface TvBand {
  /**
   * Selects a part of the problem and copies the neighbours' rows. All bands of that part must have
   * done so before any starts its pass.
   */
  void load(TvArrays part, int iterations);

  /** Runs iterations whose steps begin at {@code offset} in the arrays, in a worker's space. */
  void pass(int worker, int iterations, int offset, double[] tau, double[] theta, double[] sigma);
}
