package org.fenchel.bench.rows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.PeakMemory;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** Many denoisings in one call: their time beside scikit-image's, and their memory. */
public final class BatchRows {
  /** The peer takes many seconds an image, so it is timed on a few. */
  private static final int SAMPLE = 2 * ComparisonRun.CORES;

  /** Half of Fenchel's tolerance. */
  private static final double EQUAL = 5e-5;

  private BatchRows() {}

  /** Compares the whole command, with its start, its files and its results on disk. */
  public static void race(int count, int side, ComparisonRun session)
      throws IOException, InterruptedException {
    String peer =
        Peers.scikitImage()
            + ", "
            + ComparisonRun.CORES
            + " processes, scaled up from "
            + SAMPLE
            + " images";
    List<Path> images = images(count, side);
    long iterations = DenoiseRows.count(DenoiseRows.match(DenoiseRows.Goal.of(images.get(0))));
    Path folder = emptyFolder();
    List<Object> script =
        List.of(
            "bench/peers/denoise_many.py", ComparisonRun.CORES, BenchmarkFiles.LAMBDA, iterations);
    String[] theirs =
        TimedProcess.run(Peers.PYTHON, script, folder, images.subList(0, SAMPLE))
            .out()
            .strip()
            .split(" ", -1);
    Map<String, TimedProcess> ours =
        session
            .hosts()
            .each(column -> TimedProcess.run(column.launcher(), batch(images, count, column)));
    List<String> results = Files.readAllLines(folder.resolve("results.jsonl"));
    double difference = 0;
    for (int i = 0; i < SAMPLE; i++) {
      JsonNode result = new ObjectMapper().readTree(results.get(i));
      double ratio = Double.parseDouble(theirs[1 + i]) / result.get("objective").asDouble();
      difference = Math.max(difference, Math.abs(ratio - 1));
    }
    session.add(
        new Row(title(count, side) + ", whole command")
            .race(peer, Double.parseDouble(theirs[0]) / SAMPLE * count, TimedProcess.seconds(ours))
            .atLeast(100)
            .accuracy(difference <= EQUAL, "objectives within " + Figures.small(difference)));
    emptyFolder();
  }

  /** Measures so many jobs, and ten times as many. A fixed heap keeps its sizing out of it. */
  public static void memory(int count, int side, ComparisonRun session)
      throws IOException, InterruptedException {
    List<Path> images = images(count, side);
    Row row =
        new Row(title(10 * count, side) + ", in a heap of 96 MB").against("a tenth of the jobs");
    for (Configuration column : session.hosts().all()) {
      List<String> launcher = column.with("-Xms96m", "-Xmx96m").launcher();
      PeakMemory few = PeakMemory.of(launcher, batch(images, count, column));
      PeakMemory many = PeakMemory.of(launcher, batch(images, 10 * count, column));
      String figure =
          Figures.seconds(many.run().seconds()) + ", " + Figures.megabytes(many.bytes());
      row.cell(column.label(), figure, many.bytes() / few.bytes());
    }
    session.add(row);
    emptyFolder();
  }

  private static String title(int count, int side) {
    return "`batch` of " + Figures.count(count) + " × `denoise` " + side + "²";
  }

  /** Returns the arguments of a fresh batch, whose jobs take the images in turn. */
  private static List<Object> batch(List<Path> images, int jobs, Configuration column)
      throws IOException {
    Path folder = emptyFolder();
    String options =
        " --lambda " + BenchmarkFiles.LAMBDA + " " + String.join(" ", column.options());
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < jobs; i++) {
      lines.add(
          "denoise '"
              + images.get(i % images.size())
              + "' '"
              + folder.resolve(i + ".png")
              + "'"
              + options);
    }
    return List.of(
        "batch",
        Files.write(folder.resolve("jobs.txt"), lines),
        "--out",
        folder.resolve("results.jsonl"),
        "--quiet");
  }

  /** Returns the example photograph so many times, each with noise of its own. */
  private static List<Path> images(int count, int side) throws IOException {
    List<Path> images = new ArrayList<>();
    for (int seed = 1; seed <= count; seed++) {
      images.add(BenchmarkFiles.photograph(side, seed));
    }
    return images;
  }

  private static Path emptyFolder() throws IOException {
    Path folder = Files.createDirectories(BenchmarkFiles.scratch("batch-out"));
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    return folder;
  }
}
