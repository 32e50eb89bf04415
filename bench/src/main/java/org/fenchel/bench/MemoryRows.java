package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** The peak resident memory of large commands. */
final class MemoryRows {
  private static final int SIDE = 8192;

  private MemoryRows() {}

  static void denoise(Session session) throws IOException, InterruptedException {
    List<Object> command =
        List.of(
            "denoise",
            Inputs.photograph(SIDE),
            Inputs.scratch("denoised.png"),
            "--lambda",
            Inputs.LAMBDA);
    Row row = new Row("`denoise` 8192², 8-bit grey PNG").against("40 bytes a pixel").atMost(1);
    session
        .hosts()
        .each(column -> Peak.of(column.launcher(), command, column.options()))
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

  static void train(Session session) throws IOException, InterruptedException {
    add(
        session,
        "`svm train` Fashion-MNIST 60,000, `-m 2000`, in a heap of 4 GB",
        "-Xmx4g",
        List.of("svm", "train", SvmProblem.FASHION.flags()),
        Inputs.fashion("train", 60_000));
  }

  /** The heap's limit is the point: 91,701 rows of 13 entries, whose kernel matrix is 34 GB. */
  static void manyRows(Session session) throws IOException, InterruptedException {
    Path data = Inputs.publicData("svm/ijcnn1.t.gz");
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
      Session session, String work, String heap, List<Object> command, Path data)
      throws IOException, InterruptedException {
    Row row = new Row(work);
    for (Column column : session.hosts().all()) {
      Peak peak =
          Peak.of(
              column.with(heap).launcher(),
              command,
              data,
              Inputs.scratch("trained.model"),
              column.options());
      row.cell(
          column.label(),
          Figures.seconds(peak.run().seconds()) + ", " + Figures.megabytes(peak.bytes()));
    }
    session.add(row);
  }
}
