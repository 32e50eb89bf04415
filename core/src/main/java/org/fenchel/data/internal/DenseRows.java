package org.fenchel.data.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;

/** The rows of a matrix {@code X} in full, from which to sample a Hessian. */
public interface DenseRows {
  FeatureMatrix design();

  /** Returns the precision of products with the Hessian. */
  Precision precision();

  /** Returns a workspace for arrays that stay on the host whatever the device. It is not closed. */
  Workspace host();

  /**
   * Fills a host matrix with the rows that are listed from {@code first} on, each times its scale.
   */
  void fill(Dense target, int first, int[] listed, double[] scales);

  /** Returns the mean square of each column's entries that are not zero, in every so many rows. */
  double[] typicalSquares(int stride);
}
