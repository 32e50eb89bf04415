package org.fenchel.solver.stochastic;

import org.fenchel.kernel.internal.Arguments;

/** How mini-batches are drawn. */
record Sampling(int batchSize, long seed) {
  static final Sampling DEFAULT = new Sampling(1, 0);

  Sampling {
    Arguments.positive("The batch size", batchSize);
  }

  Sampling withBatchSize(int size) {
    return new Sampling(size, seed);
  }

  Sampling withSeed(long other) {
    return new Sampling(batchSize, other);
  }
}
