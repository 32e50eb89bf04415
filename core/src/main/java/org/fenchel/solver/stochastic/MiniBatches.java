package org.fenchel.solver.stochastic;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.fenchel.kernel.Tensor;

/** A term as the mean of {@code n} components {@code fᵢ}, and the current mini-batch of them. */
abstract class MiniBatches {
  final int count;
  final int size;

  /** The batch is the first {@code size} of these. */
  final int[] order;

  private final SplittableRandom random;

  /** A sampled function has too many components to list, and needs no guard against repeats. */
  MiniBatches(int count, boolean endless, Sampling sampling) {
    this.count = count;
    this.size = Math.min(count, sampling.batchSize());
    this.order = IntStream.range(0, endless ? size : count).toArray();
    this.random = new SplittableRandom(sampling.seed());
  }

  /** Draws the next batch: distinct components, independently of earlier batches. */
  void draw() {
    for (int k = 0; k < size; k++) {
      if (order.length < count) {
        order[k] = random.nextInt(count);
      } else {
        int other = random.nextInt(k, count);
        int swapped = order[k];
        order[k] = order[other];
        order[other] = swapped;
      }
    }
  }

  /** Returns the iterations that look at as many components as there are. */
  final int epoch() {
    return order.length < count ? 1000 : (count + size - 1) / size;
  }

  /** Returns the smoothness that a batch has in expectation (Gower and others, 2019), or +∞. */
  abstract double smoothness();

  /** Sets {@code out} to the batch's mean of {@code ∇fᵢ(x)}. */
  abstract void gradient(Tensor x, Tensor out);

  /**
   * Sets {@code out} to the batch's mean of {@code ∇fᵢ(x)} less what was last stored for {@code i},
   * at first zero, and stores these gradients.
   */
  abstract void gradientChange(Tensor x, Tensor out);
}
