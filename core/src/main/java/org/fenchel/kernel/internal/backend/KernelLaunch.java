package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Precision;

/**
 * One launch on a GPU, with its time by the device's clock.
 *
 * @param flops its arithmetic in matrix products
 * @param bytes the least that it must read and write
 */
public record KernelLaunch(
    String kernel, Precision precision, int blocks, double flops, double bytes, double seconds) {
  /** Returns the time that it would take at the peak of whichever rate limits it. */
  public double leastSeconds(DeviceProperties device) {
    return Math.max(flops / device.flops(precision), bytes / device.bandwidth());
  }
}
