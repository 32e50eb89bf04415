package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.PeakMemory;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/**
 * Training on landmarks, on generated points that are too many and too noisy for the exact dual.
 */
public final class LandmarkRows {
  private static final int LANDMARKS = 1000;
  private static final double GAMMA = 0.05;
  private static final List<Object> TRAIN =
      List.of("svm", "train", "-g", GAMMA, "--landmarks", LANDMARKS);

  private LandmarkRows() {}

  private static Path model() throws IOException {
    return BenchmarkFiles.scratch("trained.model");
  }

  private static Path test() throws IOException {
    return BenchmarkFiles.noisy(50_000, 2);
  }

  private static double accuracy() throws IOException, InterruptedException {
    Path out = BenchmarkFiles.scratch("predictions");
    return 100
        * TimedProcess.run("./fenchel", "svm", "predict", test(), model(), out, "--json")
            .number("accuracy");
  }

  public static void besideScikitLearn(ComparisonRun session)
      throws IOException, InterruptedException {
    Path data = BenchmarkFiles.noisy(200_000, 1);
    String peer = Peers.python("scikit-learn", "sklearn") + "'s `Nystroem` and `LinearSVC`";
    // Its BLAS gets all cores.
    TimedProcess theirs =
        TimedProcess.run(
            "/usr/bin/python3", "-B", "bench/peers/nystroem.py", data, test(), GAMMA, LANDMARKS);
    Map<String, TimedProcess> ours = session.devices().command(TRAIN, data, model());
    double accuracy = accuracy();
    double expected = 100 * theirs.number("accuracy");
    session.add(
        new Row("`svm train --landmarks 1000`, 200,000 noisy rows, whole command")
            .race(
                peer,
                theirs.seconds() - theirs.number("testing_seconds"),
                TimedProcess.seconds(ours))
            .atLeast(10)
            .accuracy(
                accuracy >= expected - 0.5,
                String.format(
                    Locale.ROOT, "test accuracies %.2f%% and %.2f%%", accuracy, expected)));
  }

  public static void growth(ComparisonRun session) throws IOException, InterruptedException {
    Row row =
        new Row("The same on 5,000,000 rows, in a heap of 2 GB")
            .against("a tenth of the rows")
            .atMost(12);
    for (Configuration column : session.hosts().all()) {
      List<String> launcher = column.with("-Xmx2g").launcher();
      TimedProcess tenth =
          TimedProcess.run(
              launcher, TRAIN, BenchmarkFiles.noisy(500_000, 1), model(), column.options());
      PeakMemory all =
          PeakMemory.of(
              launcher, TRAIN, BenchmarkFiles.noisy(5_000_000, 1), model(), column.options());
      double seconds = all.run().seconds();
      row.cell(
          column.label(),
          Figures.seconds(seconds) + " for " + Figures.seconds(tenth.seconds()),
          seconds / tenth.seconds());
      row.remark(
          String.format(Locale.ROOT, "test accuracy %.2f%%; ", accuracy())
              + Figures.megabytes(all.bytes())
              + " resident");
    }
    session.add(row);
  }
}
