package org.fenchel.bench.rows;

import java.io.IOException;
import java.util.stream.Stream;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.Configurations;
import org.fenchel.bench.MissingException;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.DenoiseBenchmark;
import org.fenchel.bench.jmh.PredictBenchmark;
import org.fenchel.bench.jmh.SvmBenchmark;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** Warm solves on two threads beside one. Their results have the same bits. */
public final class ThreadRows {
  private static final double TARGET = 1.7;

  private ThreadRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    if (ComparisonRun.CORES < 2) {
      throw new MissingException("a second core");
    }
    TimedProcess fma = TimedProcess.run(Peers.compile("limits"), 2);
    double limit = fma.number("f32") / fma.number("f32_alone");
    session.add(new Row("A pure FMA loop in C").against("one thread").remark(Figures.ratio(limit)));
    double target = Math.min(TARGET, limit);
    add(session, target, "Denoise 1024²", DenoiseBenchmark.class, "side", 1024);
    add(
        session,
        target,
        "Train on Fashion-MNIST 10,000",
        SvmBenchmark.class,
        "data",
        SvmProblem.FASHION);
    add(session, target, "Train on `a9a`", SvmBenchmark.class, "data", SvmProblem.A9A);
    add(session, target, "Predict 10,000 images", PredictBenchmark.class);
  }

  private static void add(
      ComparisonRun session, double target, String work, Class<?> benchmark, Object... parameters)
      throws IOException {
    Row row = new Row(work).against("one thread").atLeast(target);
    Configurations columns = session.hosts();
    for (Configuration column : columns.all()) {
      double[] seconds = new double[2];
      for (int threads = 1; threads <= 2; threads++) {
        Object[] all =
            Stream.concat(Stream.of(parameters), Stream.of("threads", threads)).toArray();
        seconds[threads - 1] = columns.warm(column, benchmark, all);
      }
      row.cell(
          column.label(),
          Figures.seconds(seconds[1]) + " for " + Figures.seconds(seconds[0]),
          seconds[0] / seconds[1]);
    }
    session.add(row);
  }
}
