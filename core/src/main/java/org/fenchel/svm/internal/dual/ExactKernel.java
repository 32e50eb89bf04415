package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.internal.backend.Gram;

/** Kernel values in {@code f64}, from the caller's own data. */
public interface ExactKernel extends AutoCloseable {
  /** Returns how far one value can be off. */
  double entryError();

  /** Returns the kernel matrix among some points. It is valid until the next call. */
  Among among(int[] points);

  /** A matrix with all its columns selected, and the row of each point in it. */
  @SuppressWarnings("ArrayRecordComponent")
  record Among(Gram gram, int[] rows) {}

  @Override
  void close();
}
