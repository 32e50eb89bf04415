package org.fenchel.machine.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.kernel.internal.routing.Workload;

/** Measures what routing needs to know of each available back end. */
public final class Tuner {
  private static final long BATCH_NANOS = 5_000_000;
  private static final long BUDGET_NANOS = 75_000_000;

  /** OpenBLAS's threads spin for about this long after a product that they shared. */
  private static final long SPIN_NANOS = 120_000_000;

  private static final int SMALLEST_SHARED_SIDE = 64;
  private static final int FEWEST_BATCHES = 2;
  private static final List<Backend> CANDIDATES = List.of(Backend.SIMD, Backend.BLAS, Backend.CUDA);

  private final Request request;
  private final int sizes;
  private final Consumer<String> progress;
  private final Map<String, Double> values = new HashMap<>();

  /** Prepares to measure the smallest so many sizes of each product. */
  public Tuner(Request request, int sizes, Consumer<String> progress) {
    this.request = request;
    this.sizes = sizes;
    this.progress = progress;
  }

  public Timings measure() {
    List<Backend> available = new ArrayList<>();
    for (Backend backend : CANDIDATES) {
      if (Router.installed().obstacle(backend).isEmpty()) {
        available.add(backend);
        start(backend);
      }
    }
    // Small products are mostly the Java around them, which a first pass gets compiled. It also
    // gives the others a second chance, since a busy neighbour can slow a core for seconds.
    pass(available, Math.min(sizes, Product.SIZES - 1), line -> {});
    pass(available, sizes, progress);
    available.stream().filter(backend -> backend != Backend.BLAS).forEach(this::bandwidth);
    return Timings.of(values);
  }

  private void pass(List<Backend> available, int count, Consumer<String> report) {
    for (Precision precision : Precision.values()) {
      for (Product product : Product.values()) {
        for (int size = 0; size < count; size++) {
          report.accept(compare(available, product, precision, size));
        }
      }
    }
  }

  private Workspace open(Backend backend) {
    return Router.open(
        new Request(backend, request.threads(), request.device(), request.cublas()),
        Workload.SMALL);
  }

  private void start(Backend backend) {
    long begin = System.nanoTime();
    try (Workspace workspace = open(backend)) {
      product(workspace, Product.GEMM, Precision.F32, 1).run();
      values.put(
          Timings.start(backend),
          Router.installed().loadSeconds(backend) + (System.nanoTime() - begin) / 1e9);
      Router.installed().provider(backend).warmUp();
    }
  }

  /**
   * The back ends take turns at each size, so that a change in the machine's load hits them alike.
   */
  private String compare(List<Backend> available, Product product, Precision precision, int size) {
    StringBuilder line =
        new StringBuilder(
            String.format(Locale.ROOT, "%s %s %4d:", product, precision, Product.side(size)));
    for (Backend backend : available) {
      try (Workspace workspace = open(backend)) {
        double seconds =
            seconds(workspace, product(workspace, product, precision, size), BUDGET_NANOS);
        double best =
            values.merge(Timings.product(backend, product, precision, size), seconds, Math::min);
        line.append(
            String.format(Locale.ROOT, "  %s %7.1f", backend, product.flops(size) / best / 1e9));
      }
    }
    letBlasRest(Product.side(size));
    return line + " GFLOP/s";
  }

  /** Waits for BLAS's threads to stop spinning, lest they take cores from what is timed next. */
  public static void letBlasRest(int side) {
    long end = System.nanoTime() + (side < SMALLEST_SHARED_SIDE ? 0 : SPIN_NANOS);
    while (System.nanoTime() - end < 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }

  /** A solver multiplies one matrix by many vectors, so GEMV is timed with its matrix held. */
  public static Runnable product(
      Workspace workspace, Product product, Precision precision, int size) {
    int side = Product.side(size);
    Shape operand = Shape.of(side, product == Product.GEMM ? side : 1);
    Dense a = workspace.zeros(Shape.of(side, side), precision);
    Dense b = workspace.zeros(operand, precision);
    Dense c = workspace.zeros(operand, precision);
    a.fill(0.3);
    b.fill(0.7);
    if (product == Product.GEMM) {
      return () -> Products.gemm(1, a, false, b, false, 0, c);
    }
    workspace.hold(a);
    return () -> Products.gemv(1, a, false, b, 0, c);
  }

  private void bandwidth(Backend backend) {
    int length = Product.side(sizes - 1) * Product.side(sizes - 1);
    try (Workspace workspace = open(backend)) {
      Dense x = workspace.zeros(Shape.of(length), Precision.F64);
      Dense y = workspace.zeros(Shape.of(length), Precision.F64);
      double bytes = (double) length * Double.BYTES;
      values.put(
          Timings.stream(backend),
          3 * bytes / seconds(workspace, () -> y.combine(1, x, 0.5, y), BUDGET_NANOS));
      if (x.device() != Device.HOST) {
        double[] host = new double[length];
        values.put(
            Timings.transfer(backend),
            bytes / seconds(workspace, () -> x.write(host), BUDGET_NANOS));
      }
    }
  }

  /** Returns the least time per call over batches. Reading a value waits for a device to finish. */
  public static double seconds(Workspace workspace, Runnable work, long budget) {
    Dense fence = workspace.zeros(Shape.of(1), Precision.F64);
    double[] value = new double[1];
    double best = Double.POSITIVE_INFINITY;
    long begin = System.nanoTime();
    long calls = 1;
    for (int batch = 0; batch < FEWEST_BATCHES || System.nanoTime() - begin < budget; batch++) {
      long start = System.nanoTime();
      for (long call = 0; call < calls; call++) {
        work.run();
      }
      fence.read(value);
      long nanos = Math.max(1, System.nanoTime() - start);
      best = Math.min(best, nanos / 1e9 / calls);
      calls *= nanos < BATCH_NANOS ? 2 : 1;
    }
    return best;
  }
}
