package org.fenchel.kernel.internal.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.DeviceProperties;

/**
 * Predicts from timings whether another back end is worth it. It measures nothing and loads
 * nothing.
 */
public final class Forecast {
  /** BLAS must win by more than the noise of a measurement. */
  private static final double MARGIN = 0.95;

  /**
   * Smaller differences between two calls change their sign from one run of the JVM to the next.
   */
  private static final double LEAST_SAVING_SECONDS = 1e-6;

  // Until a machine is tuned: a processor's share of an ordinary core, and an ordinary bus.
  private static final double THREAD_FLOPS_F32 = 50e9;
  private static final double HOST_STREAM = 40e9;
  private static final double GPU_TRANSFER = 5e9;
  private static final double GPU_START_SECONDS = 1;

  // The shares of a GPU's peak rates that our kernels reach, and what a call costs.
  private static final double PRODUCT_SHARE = 0.4;
  private static final double STREAM_SHARE = 0.5;
  private static final double LAUNCH_SECONDS = 8e-6;
  private static final double WAIT_SECONDS = 20e-6;

  private final Timings timings;

  public Forecast(Timings timings) {
    this.timings = timings;
  }

  /** Returns whether the host would take longer than what even the fastest GPU needs. */
  public boolean mayFavourGpu(Workload work, int threads) {
    return hostSeconds(work, threads) > overheadSeconds(work);
  }

  double hostSeconds(Workload work, int threads) {
    int processors = Runtime.getRuntime().availableProcessors();
    double each = THREAD_FLOPS_F32 / (work.precision() == Precision.F32 ? 1 : 2);
    double all = flops(Backend.SIMD, work.precision(), processors * each);
    return work.flops() / (all * Math.min(threads, processors) / processors)
        + work.streamedBytes() / timings.get(Timings.stream(Backend.SIMD), HOST_STREAM);
  }

  /** Returns what any GPU would take for its start, the transfers and the calls. */
  private double overheadSeconds(Workload work) {
    Workload.OnGpu extra = work.onGpu();
    double sent = (double) work.residentBytes() + extra.sentBytes();
    return timings.get(Timings.start(Backend.CUDA), GPU_START_SECONDS)
        + sent / timings.get(Timings.transfer(Backend.CUDA), GPU_TRANSFER)
        + extra.launches() * LAUNCH_SECONDS
        + extra.waits() * WAIT_SECONDS;
  }

  double gpuSeconds(Workload work, DeviceProperties gpu) {
    Precision precision = work.precision();
    return overheadSeconds(work)
        + work.onGpu().flopFactor()
            * (work.flops() / flops(Backend.CUDA, precision, PRODUCT_SHARE * gpu.flops(precision))
                + work.onGpu().exactFlops()
                    / flops(Backend.CUDA, Precision.F64, PRODUCT_SHARE * gpu.flopsF64()))
        + work.streamedBytes()
            / timings.get(Timings.stream(Backend.CUDA), STREAM_SHARE * gpu.bandwidth());
  }

  private double flops(Backend backend, Precision precision, double otherwise) {
    int size = Product.SIZES - 2;
    double work = Product.GEMM.flops(size);
    return work
        / timings.get(Timings.product(backend, Product.GEMM, precision, size), work / otherwise);
  }

  /** Returns a sentence for each product that BLAS takes at some size, given enough work. */
  public List<String> describeBlas() {
    List<String> lines = new ArrayList<>();
    for (Product product : Product.values()) {
      for (Precision precision : Precision.values()) {
        boolean[] sizes = sizesForBlas(product, precision, Workload.OPEN_ENDED);
        String sides =
            IntStream.range(0, sizes.length)
                .filter(size -> sizes[size])
                .mapToObj(size -> "" + Product.side(size))
                .collect(Collectors.joining(", "));
        if (!sides.isEmpty()) {
          lines.add(product + " in " + precision + " goes to blas at sides near " + sides + ".");
        }
      }
    }
    lines.add(
        lines.isEmpty()
            ? "All products on the CPU go to simd."
            : "Other products on the CPU go to simd.");
    return lines;
  }

  /**
   * Returns the sizes at which BLAS is faster by enough to make up for its loading time over this
   * work.
   */
  boolean[] sizesForBlas(Product product, Precision precision, Workload work) {
    boolean[] sizes = new boolean[Product.SIZES];
    double load = timings.get(Timings.start(Backend.BLAS), Double.NaN);
    for (int size = 0; size < sizes.length; size++) {
      double simd =
          timings.get(Timings.product(Backend.SIMD, product, precision, size), Double.NaN);
      double blas =
          timings.get(Timings.product(Backend.BLAS, product, precision, size), Double.NaN);
      sizes[size] =
          blas < MARGIN * simd
              && simd - blas > LEAST_SAVING_SECONDS
              && (simd - blas) * work.productFlops() / product.flops(size) > load;
    }
    return sizes;
  }
}
