package org.fenchel.bench.rows;

import java.io.IOException;
import java.util.Locale;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.Configurations;
import org.fenchel.bench.MachineLimits;
import org.fenchel.bench.jmh.KernelBenchmark;
import org.fenchel.bench.jmh.KernelCase;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;

/** Each kernel against the machine's limit: its bandwidth out of cache, or its rate of FMAs. */
public final class KernelRows {
  /** An array of this side has 64 MB in {@code f32}. */
  private static final int OUT_OF_CACHE = 4096;

  private static final int IN_CACHE = 1024;
  private static final double TARGET = 0.8;

  private KernelRows() {}

  public static void measure(boolean streaming, ComparisonRun session)
      throws IOException, InterruptedException {
    for (KernelCase kernel : KernelCase.values()) {
      for (Precision precision : Precision.values()) {
        // Factorisations are always in f64, and so is all of SMO but its kernel values.
        boolean single =
            kernel == KernelCase.CHOLESKY || kernel == KernelCase.SMO || session.isQuick();
        if (streaming == (kernel.limit() != KernelCase.Limit.FMA)
            && (precision == Precision.F64 || !single)) {
          session.add(row(kernel, precision, streaming ? OUT_OF_CACHE : IN_CACHE, session));
        }
      }
    }
  }

  private static Row row(KernelCase kernel, Precision precision, int n, ComparisonRun session)
      throws IOException, InterruptedException {
    MachineLimits limits = session.limits();
    double limit =
        switch (kernel.limit()) {
          case READ -> limits.read();
          case TRIAD -> limits.triad();
          case FMA -> limits.flops(precision);
        };
    boolean streaming = kernel.limit() != KernelCase.Limit.FMA;
    String unit = streaming ? " GB/s" : " GFLOP/s";
    Row row =
        new Row(kernel.title() + ", " + n + "², `" + precision + "`")
            .atLeast(streaming ? TARGET : 0);
    row.against(
        kernel.limit().name().toLowerCase(Locale.ROOT)
            + ": "
            + Figures.rounded(limit / 1e9)
            + unit);
    Configurations columns = session.devices();
    Configuration host = columns.all().get(0);
    if (kernel.isInBlas()
        && !session.isQuick()
        && Router.installed().obstacle(Backend.BLAS).isEmpty()) {
      columns =
          columns.and(new Configuration("`blas`", host.jdk(), host.flags(), Backend.BLAS, true));
    }
    for (Configuration column : columns.all()) {
      double seconds =
          columns.warm(
              column, KernelBenchmark.class, "kernel", kernel, "precision", precision, "n", n);
      double rate = kernel.work(n, precision) / seconds;
      String figure = Figures.rounded(rate / 1e9) + unit;
      if (column.backend() == Backend.SIMD) {
        row.cell(column.label(), figure, rate / limit);
      } else {
        row.cell(column.label(), figure);
      }
    }
    return row;
  }
}
