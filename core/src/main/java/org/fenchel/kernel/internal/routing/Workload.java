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
    double productFlops,
    OnGpu onGpu) {
  /** Work of unknown extent on the caller's own arrays: it stays on the host, and may load BLAS. */
  public static final Workload OPEN_ENDED =
      new Workload(Precision.F64, 0, 0, 0, Double.POSITIVE_INFINITY);

  /** Work too small to make up for the start-up time of any other back end. */
  public static final Workload SMALL = new Workload(Precision.F64, 0, 0, 0, 0);

  /**
   * What only a GPU has to do, or is slow at.
   *
   * @param waits how often the host waits for a result
   * @param sentBytes what is sent to it beyond what it holds
   * @param exactFlops the products of certificates, which are {@code f64} whatever the precision
   * @param flopFactor how many flops it takes for each of the host's
   */
  public record OnGpu(
      double launches, double waits, double sentBytes, double exactFlops, double flopFactor) {}

  public Workload(
      Precision precision,
      long residentBytes,
      double flops,
      double streamedBytes,
      double productFlops) {
    this(precision, residentBytes, flops, streamedBytes, productFlops, new OnGpu(0, 0, 0, 0, 1));
  }

  public Workload with(OnGpu extra) {
    return new Workload(precision, residentBytes, flops, streamedBytes, productFlops, extra);
  }

  /** Returns this workload with so many launches and waits on a GPU. */
  public Workload withCalls(double launches, double waits) {
    return with(new OnGpu(launches, waits, onGpu.sentBytes, onGpu.exactFlops, onGpu.flopFactor));
  }

  /** Returns the workload of so many such solves, one after another. */
  public Workload times(double count) {
    double sent = count * onGpu.sentBytes + (count - 1) * (double) residentBytes;
    return new Workload(
        precision,
        residentBytes,
        count * flops,
        count * streamedBytes,
        count * productFlops,
        new OnGpu(
            count * onGpu.launches,
            count * onGpu.waits,
            sent,
            count * onGpu.exactFlops,
            onGpu.flopFactor));
  }

  /** Returns this workload, marked as unsuited to a GPU. */
  public Workload onHost() {
    return new Workload(precision, 0, 0, 0, productFlops);
  }
}
