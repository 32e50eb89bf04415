package org.fenchel.svm.internal.dual;

import java.util.OptionalDouble;
import org.fenchel.kernel.internal.gram.Gram;

/** Kernel values in {@code f64}, from the caller's own data. */
public interface ExactKernel extends AutoCloseable {
  /** Returns how far one value can be off. */
  double entryError();

  /** Returns how many products make up a value. */
  int depth();

  /**
   * Returns the largest norm of a point if the kernel is linear, so that its products go by way of
   * {@code w = Σ βᵢxᵢ}.
   */
  default OptionalDouble linearRadius() {
    return OptionalDouble.empty();
  }

  /** Returns the kernel matrix among some points. It is valid until the next call. */
  Among among(int[] points);

  /** A matrix with all its columns selected, and the row of each point in it. */
  @SuppressWarnings("ArrayRecordComponent")
  record Among(Gram gram, int[] rows) {}

  @Override
  void close();
}
