package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.PeakMemory;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** The peak resident memory of large commands. */
public final class MemoryRows {
  private static final int SIDE = 8192;

  private MemoryRows() {}

  public static void denoise(ComparisonRun session) throws IOException, InterruptedException {
    List<Object> command =
        List.of(
            "denoise",
            BenchmarkFiles.photograph(SIDE),
            BenchmarkFiles.scratch("denoised.png"),
            "--lambda",
            BenchmarkFiles.LAMBDA);
    Row row = new Row("`denoise` 8192², 8-bit grey PNG").against("40 bytes a pixel").atMost(1);
    session
        .hosts()
        .each(column -> PeakMemory.of(column.launcher(), command, column.options()))
        .forEach(
            (column, peak) -> {
              double each = peak.bytes() / SIDE / SIDE;
              row.cell(
                  column,
                  Figures.seconds(peak.run().seconds()) + ", " + Figures.rounded(each) + " bytes",
                  each / 40);
            });
    session.add(row);
  }

  public static void train(ComparisonRun session) throws IOException, InterruptedException {
    add(
        session,
        "`svm train` Fashion-MNIST 60,000, `-m 2000`, in a heap of 4 GB",
        "-Xmx4g",
        List.of("svm", "train", SvmProblem.FASHION_ALL.flags()),
        SvmProblem.FASHION_ALL.file());
  }

  /** The heap's limit is the point: 91,701 rows of 13 entries, whose kernel matrix is 34 GB. */
  public static void manyRows(ComparisonRun session) throws IOException, InterruptedException {
    Path data = BenchmarkFiles.publicData("svm/ijcnn1.t.gz");
    String where = " on the 91,701 points of `ijcnn1.t`, in 100 MB";
    add(
        session,
        "`svm train -m 20`" + where,
        "-Xmx100m",
        List.of("svm", "train", "-m", 20, "-c", 32, "-g", 2),
        data);
    add(
        session,
        "`linear train -s 2`" + where,
        "-Xmx100m",
        List.of("linear", "train", "-s", 2),
        data);
  }

  private static void add(
      ComparisonRun session, String work, String heap, List<Object> command, Path data)
      throws IOException, InterruptedException {
    Row row = new Row(work);
    for (Configuration column : session.hosts().all()) {
      PeakMemory peak =
          PeakMemory.of(
              column.with(heap).launcher(),
              command,
              data,
              BenchmarkFiles.scratch("trained.model"),
              column.options());
      row.cell(
          column.label(),
          Figures.seconds(peak.run().seconds()) + ", " + Figures.megabytes(peak.bytes()));
    }
    session.add(row);
  }
}
