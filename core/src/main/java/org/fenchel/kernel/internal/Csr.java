package org.fenchel.kernel.internal;

import org.fenchel.kernel.Precision;

/** A sparse matrix in compressed sparse row form, on the device and in the precision of a solve. */
public record Csr(int rows, int columns, Indices rowStarts, Indices columnIndices, Dense values)
    implements Matrix {
  @Override
  public Precision precision() {
    return values.precision();
  }
}
