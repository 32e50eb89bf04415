package org.fenchel.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** Logistic regression beside MLlib's, in a process that has Spark on its class path. */
final class SparkRace {
  private static final Path BUILT = Path.of("bench", "spark", "target");
  private static final String HEATS = "org.fenchel.bench.spark.LogisticHeats";
  private static final String SILENT =
      "-Dlog4j2.configurationFile=classpath:org/fenchel/spark/internal/command/silent.properties";
  private static final List<Double> TOLERANCES = List.of(1e-4, 1e-6);

  private SparkRace() {}

  static void fashion(Session session) throws IOException, InterruptedException {
    Path data = Inputs.fashion("train", 60_000);
    Timed.run(
        List.of("mvn", "--batch-mode", "--quiet", "--projects", "bench/spark", "--also-make"),
        List.of("-Dmaven.test.skip=true", "package"));
    String classPath =
        BUILT.resolve("classes")
            + File.pathSeparator
            + Files.readString(BUILT.resolve("classpath"));
    String peer =
        "MLlib "
            + classPath.replaceAll("(?s).*spark-mllib_[\\d.]+-([\\d.]+)\\.jar.*", "$1")
            + Peers.threads(Session.CORES);
    Map<String, JsonNode> runs =
        session
            .hosts()
            .each(
                column ->
                    Timed.run(
                            column
                                .with("@spark/jvm.options", "-Xmx6g", SILENT)
                                .java(classPath, HEATS),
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
      JsonNode heat = run.getValue().get(h);
      double seconds = heat.get("seconds").asDouble();
      double peerSeconds = heat.get("peer_seconds").asDouble();
      row.cell(
          run.getKey(),
          Figures.seconds(seconds) + " for " + Figures.seconds(peerSeconds),
          peerSeconds / seconds);
      ours = Math.max(ours, heat.get("excess").asDouble());
      theirs = Math.max(theirs, heat.get("peer_excess").asDouble());
    }
    return row.againstPeer(peer)
        .accuracy(
            ours <= tolerance && theirs <= 1.01 * tolerance,
            Figures.small(ours) + " and " + Figures.small(theirs) + " above the optimum");
  }
}
