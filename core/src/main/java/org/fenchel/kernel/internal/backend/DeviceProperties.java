package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Precision;

/**
 * What a GPU tells of itself. The rates are peaks, in flops and bytes per second.
 *
 * @param index its number in a {@link Request}
 */
public record DeviceProperties(
    int index,
    String name,
    long memoryBytes,
    int multiprocessors,
    double flopsF32,
    double flopsF64,
    double bandwidth) {
  public double flops(Precision precision) {
    return precision == Precision.F32 ? flopsF32 : flopsF64;
  }
}
