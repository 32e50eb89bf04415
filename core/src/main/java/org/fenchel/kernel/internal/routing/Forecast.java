package org.fenchel.kernel.internal.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;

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

  // Until a machine is tuned: a good core, and a modest GPU behind a slow bus.
  private static final double CORE_FLOPS_F32 = 100e9;
  private static final double HOST_STREAM = 40e9;
  private static final double GPU_FLOPS_F32 = 3000e9;
  private static final double GPU_FLOPS_F64 = 150e9;
  private static final double GPU_STREAM = 200e9;
  private static final double GPU_TRANSFER = 5e9;
  private static final double GPU_START_SECONDS = 1;

  private final Timings timings;

  public Forecast(Timings timings) {
    this.timings = timings;
  }

  /** Returns whether a GPU would finish sooner, its start-up and transfers included. */
  public boolean favoursGpu(Workload work, int threads) {
    boolean single = work.precision() == Precision.F32;
    int cores = Runtime.getRuntime().availableProcessors();
    double hostFlops =
        flops(Backend.SIMD, work.precision(), cores * CORE_FLOPS_F32 / (single ? 1 : 2))
            * Math.min(threads, cores)
            / cores;
    double host =
        work.flops() / hostFlops
            + work.streamedBytes() / timings.get(Timings.stream(Backend.SIMD), HOST_STREAM);
    double gpu =
        timings.get(Timings.start(Backend.CUDA), GPU_START_SECONDS)
            + work.residentBytes() / timings.get(Timings.transfer(Backend.CUDA), GPU_TRANSFER)
            + work.flops()
                / flops(Backend.CUDA, work.precision(), single ? GPU_FLOPS_F32 : GPU_FLOPS_F64)
            + work.streamedBytes() / timings.get(Timings.stream(Backend.CUDA), GPU_STREAM);
    return gpu < host;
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
