package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.GemmTrials;
import org.fenchel.bench.Jdk;
import org.fenchel.bench.MissingException;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.report.Row;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.machine.internal.Tuner;

/** GEMM under {@code auto} after a fresh tuning, beside each fixed back end on the CPU. */
public final class RoutingRows {
  private static final long TURN_NANOS = 100_000_000;

  private RoutingRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    Optional<String> obstacle = Router.installed().obstacle(Backend.BLAS);
    if (obstacle.isPresent()) {
      throw new MissingException(obstacle.get());
    }
    Path file = BenchmarkFiles.scratch("routing.properties");
    TimedProcess.run(
        "env", "FENCHEL_ROUTING=" + file, "./fenchel", "backends", "--tune", "--quiet");
    Router.installed().use(Timings.read(file));
    Router.installed().provider(Backend.SIMD).warmUp();
    for (Precision precision : Precision.values()) {
      // The first pass over a size only gets the Java around the products compiled.
      rates(precision, 0);
      double least = Double.POSITIVE_INFINITY;
      int worst = 0;
      for (int size = 0; size < Product.SIZES; size++) {
        double[] rates = rates(precision, size);
        double ratio = rates[0] / Math.max(rates[1], rates[2]);
        worst = ratio < least ? size : worst;
        least = Math.min(least, ratio);
      }
      session.add(
          new Row("GEMM under `auto`, `" + precision + "`, at its worst size")
              .against("the better of `simd` and `blas`")
              .cell(Jdk.current().label(), Product.side(worst) + "²", least)
              .atLeast(0.9)
              .remark(
                  "of "
                      + Product.side(0)
                      + "² to "
                      + Product.side(Product.SIZES - 1)
                      + "², after `--tune`"));
    }
  }

  /** The three take turns, and each keeps its best, so that a change in load hits them alike. */
  private static double[] rates(Precision precision, int size) {
    Backend[] backends = {Backend.AUTO, Backend.SIMD, Backend.BLAS};
    double[] rates = new double[backends.length];
    for (int turn = 0; turn < GemmTrials.turns(Product.side(size)) * backends.length; turn++) {
      int b = turn % backends.length;
      try (Workspace workspace =
          Router.open(backends[b], Runtime.getRuntime().availableProcessors())) {
        double seconds =
            Tuner.seconds(
                workspace, Tuner.product(workspace, Product.GEMM, precision, size), TURN_NANOS);
        rates[b] = Math.max(rates[b], Product.GEMM.flops(size) / seconds / 1e9);
      }
      Tuner.letBlasRest(Product.side(size));
    }
    return rates;
  }
}
