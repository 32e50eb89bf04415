package org.fenchel.kernel.internal.routing;

import org.fenchel.kernel.Precision;

/**
 * A rough forecast of a solve, made from its sizes alone.
 *
 * @param residentBytes what it would hold on a device
 * @param flops its arithmetic in dense products, fused ones included
 * @param streamedBytes what its other kernels read and write
 * @param productFlops the part of the arithmetic that is plain GEMM and GEMV, which BLAS could take
 */
public record Workload(
    Precision precision,
    long residentBytes,
    double flops,
    double streamedBytes,
    double productFlops) {
  /** Work of unknown extent on the caller's own arrays: it stays on the host, and may load BLAS. */
  public static final Workload OPEN_ENDED =
      new Workload(Precision.F64, 0, 0, 0, Double.POSITIVE_INFINITY);

  /** Work too small to make up for the start-up time of any other back end. */
  public static final Workload SMALL = new Workload(Precision.F64, 0, 0, 0, 0);

  /** Returns this workload, marked as unsuited to a GPU. */
  public Workload onHost() {
    return new Workload(precision, 0, 0, 0, productFlops);
  }
}
