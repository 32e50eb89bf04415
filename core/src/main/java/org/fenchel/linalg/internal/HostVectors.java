package org.fenchel.linalg.internal;

/**
 * The dot product for host loops over single rows, which are too short to pay for a kernel call.
 */
public final class HostVectors {
  private HostVectors() {}

  public static double dot(double[] x, double[] y) {
    // Two sums hide the latency of addition.
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < x.length; k += 2) {
      even += x[k] * y[k];
      odd += x[k + 1] * y[k + 1];
    }
    return even + odd + (k < x.length ? x[k] * y[k] : 0);
  }
}
