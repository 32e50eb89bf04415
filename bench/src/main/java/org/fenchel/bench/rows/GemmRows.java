package org.fenchel.bench.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.GemmTrials;
import org.fenchel.bench.MachineLimits;
import org.fenchel.bench.MissingException;
import org.fenchel.bench.Peers;
import org.fenchel.bench.Processor;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.KernelCase;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;

/**
 * Square products beside ND4J's OpenBLAS, with the best of its kernels that the processor can run.
 */
public final class GemmRows {
  private static final List<Integer> SIDES = List.of(256, 512, 1024, 2048, 4096);

  /** OpenBLAS's names for its kernels, and the feature that each needs. */
  private static final Map<String, String> KERNELS =
      new TreeMap<>(Map.of("Haswell", "avx2", "Zen", "avx2", "SkylakeX", "avx512vl"));

  private GemmRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    Optional<String> obstacle = Router.installed().obstacle(Backend.BLAS);
    if (obstacle.isPresent()) {
      throw new MissingException(obstacle.get());
    }
    String kernel = bestKernel(session.hosts().all().get(0));
    List<Integer> sides = session.isQuick() ? SIDES.subList(0, 3) : SIDES;
    Map<String, JsonNode> runs = session.devices().each(column -> trials(column, kernel, sides));
    String peer =
        Peers.jar("OpenBLAS", openblas_nolapack.class)
            + " as "
            + kernel
            + Peers.threads(ComparisonRun.CORES);
    boolean alike = true;
    for (int h = 0; h < 2 * sides.size(); h++) {
      Row row = row(h, runs, peer, session.limits());
      alike &= row.isEqual();
      session.add(row);
    }
    Row mean = new Row("The geometric mean of those").againstPeer("OpenBLAS").atLeast(0.92);
    runs.forEach((column, trials) -> mean.cell(column, "mean", meanRatio(trials)));
    session.add(mean.accuracy(alike, ""));
  }

  private static double meanRatio(JsonNode trials) {
    double sum = 0;
    for (JsonNode trial : trials) {
      sum += Math.log(trial.get("peer_seconds").asDouble() / trial.get("seconds").asDouble());
    }
    return Math.exp(sum / trials.size());
  }

  /** Each column is held against the turns that OpenBLAS took beside it. */
  private static Row row(int h, Map<String, JsonNode> runs, String peer, MachineLimits limits) {
    JsonNode first = runs.values().iterator().next().get(h);
    int side = first.get("side").asInt();
    Precision precision = Precision.valueOf(first.get("precision").asText());
    double work = KernelCase.GEMM.work(side, precision);
    Row row = new Row("GEMM " + side + "², `" + precision + "`").atLeast(0.9);
    double difference = 0;
    for (Map.Entry<String, JsonNode> run : runs.entrySet()) {
      JsonNode trial = run.getValue().get(h);
      double seconds = trial.get("seconds").asDouble();
      row.cell(run.getKey(), rate(work / seconds), trial.get("peer_seconds").asDouble() / seconds);
      difference = Math.max(difference, trial.get("difference").asDouble());
    }
    return row.againstPeer(peer + ": " + rate(work / first.get("peer_seconds").asDouble()))
        .accuracy(
            difference <= (precision == Precision.F32 ? 1e-5 : 1e-13),
            "differ by "
                + Figures.small(difference)
                + "; the FMA peak is "
                + rate(limits.flops(precision)));
  }

  private static String rate(double flops) {
    return Figures.rounded(flops / 1e9) + " GFLOP/s";
  }

  private static String bestKernel(Configuration column) throws IOException, InterruptedException {
    String best = "detected";
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<String, String> kernel : KERNELS.entrySet()) {
      if (Processor.has(kernel.getValue())) {
        double seconds = 0;
        for (JsonNode trial : trials(column, kernel.getKey(), List.of(1024))) {
          seconds += trial.get("peer_seconds").asDouble();
        }
        best = seconds < least ? kernel.getKey() : best;
        least = Math.min(least, seconds);
      }
    }
    return best;
  }

  private static JsonNode trials(Configuration column, String kernel, List<Integer> sides)
      throws IOException, InterruptedException {
    List<String> environment =
        KERNELS.containsKey(kernel) ? List.of("env", "OPENBLAS_CORETYPE=" + kernel) : List.of();
    return TimedProcess.run(
            environment,
            column.with("-XX:MaxRAMPercentage=50").java(GemmTrials.class),
            column.backend().name(),
            sides)
        .json();
  }
}
