package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.machine.internal.Tuner;

/** GEMM under {@code auto} after a fresh tuning, beside each fixed back end on the CPU. */
final class RoutingRows {
  private static final int TURNS = 5;
  private static final long TURN_NANOS = 100_000_000;

  private RoutingRows() {}

  static void measure(Table table) throws IOException, InterruptedException {
    Optional<String> obstacle = Router.installed().obstacle(Backend.BLAS);
    if (obstacle.isPresent()) {
      throw new Missing(obstacle.get());
    }
    Path file = Inputs.scratch("routing.properties");
    Timed.run("env", "FENCHEL_ROUTING=" + file, "./fenchel", "backends", "--tune", "--quiet");
    Router.installed().use(Timings.read(file));
    Router.installed().provider(Backend.SIMD).warmUp();
    for (Precision precision : Precision.values()) {
      // The first pass over a size only gets the Java around the products compiled.
      rates(precision, 0);
      for (int size = 0; size < Product.SIZES; size++) {
        double[] rates = rates(precision, size);
        table.row(
            "GEMM " + Product.side(size) + "² " + precision + ", `auto`",
            String.format(Locale.ROOT, "%.1f GFLOP/s", rates[0]),
            String.format(Locale.ROOT, "`simd` %.1f, `blas` %.1f", rates[1], rates[2]),
            String.format(Locale.ROOT, "%.2f×", rates[0] / Math.max(rates[1], rates[2])),
            "");
      }
    }
  }

  /** The three take turns, and each keeps its best, so that a change in load hits them alike. */
  private static double[] rates(Precision precision, int size) {
    Backend[] backends = {Backend.AUTO, Backend.SIMD, Backend.BLAS};
    double[] rates = new double[backends.length];
    for (int turn = 0; turn < TURNS * backends.length; turn++) {
      int b = turn % backends.length;
      try (Workspace workspace =
          Router.open(backends[b], Runtime.getRuntime().availableProcessors())) {
        double seconds =
            Tuner.seconds(
                workspace, Tuner.product(workspace, Product.GEMM, precision, size), TURN_NANOS);
        rates[b] = Math.max(rates[b], Product.GEMM.flops(size) / seconds / 1e9);
      }
    }
    return rates;
  }
}
