package org.fenchel.bench.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** Logistic regression beside MLlib's, in a process that has Spark on its class path. */
public final class SparkRows {
  private static final Path BUILT = Path.of("bench", "spark", "target");
  private static final String TRIALS = "org.fenchel.bench.spark.LogisticTrials";
  private static final String SILENT =
      "-Dlog4j2.configurationFile=classpath:org/fenchel/spark/internal/command/silent.properties";
  private static final List<Double> TOLERANCES = List.of(1e-4, 1e-6);

  private SparkRows() {}

  public static void fashion(ComparisonRun session) throws IOException, InterruptedException {
    Path data = BenchmarkFiles.fashion("train", 60_000);
    TimedProcess.run(
        List.of("mvn", "--batch-mode", "--quiet", "--projects", "bench/spark", "--also-make"),
        List.of("-Dmaven.test.skip=true", "package"));
    String classPath =
        BUILT.resolve("classes")
            + File.pathSeparator
            + Files.readString(BUILT.resolve("classpath"));
    String peer =
        "MLlib "
            + classPath.replaceAll("(?s).*spark-mllib_[\\d.]+-([\\d.]+)\\.jar.*", "$1")
            + Peers.threads(ComparisonRun.CORES);
    Map<String, JsonNode> runs =
        session
            .hosts()
            .each(
                column ->
                    TimedProcess.run(
                            column
                                .with("@spark/jvm.options", "-Xmx6g", SILENT)
                                .java(classPath, TRIALS),
                            data,
                            3,
                            TOLERANCES)
                        .json());
    for (int h = 0; h < TOLERANCES.size(); h++) {
      session.add(row(h, runs, peer));
    }
  }

  /** Each column is held against MLlib on the same JDK. */
  private static Row row(int h, Map<String, JsonNode> runs, String peer) {
    double tolerance = TOLERANCES.get(h);
    Row row = new Row("Logistic regression on Spark, to " + Figures.small(tolerance)).atLeast(2);
    double ours = 0;
    double theirs = 0;
    for (Map.Entry<String, JsonNode> run : runs.entrySet()) {
      JsonNode trial = run.getValue().get(h);
      double seconds = trial.get("seconds").asDouble();
      double peerSeconds = trial.get("peer_seconds").asDouble();
      row.cell(
          run.getKey(),
          Figures.seconds(seconds) + " for " + Figures.seconds(peerSeconds),
          peerSeconds / seconds);
      ours = Math.max(ours, trial.get("excess").asDouble());
      theirs = Math.max(theirs, trial.get("peer_excess").asDouble());
    }
    return row.againstPeer(peer)
        .accuracy(
            ours <= tolerance && theirs <= 1.01 * tolerance,
            Figures.small(ours) + " and " + Figures.small(theirs) + " above the optimum");
  }
}
