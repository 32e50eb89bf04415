package org.fenchel.bench.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.FirstTraining;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.PredictBenchmark;
import org.fenchel.bench.jmh.SvmBenchmark;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/**
 * Kernel SVMs beside oneDAL's. Both sides have dense {@code f32} points in memory, and all cores.
 */
public final class OneDalRows {
  private static final List<SvmProblem> PROBLEMS =
      List.of(
          SvmProblem.FASHION,
          SvmProblem.FASHION_ALL,
          SvmProblem.A9A,
          SvmProblem.IJCNN1,
          SvmProblem.W8A);

  private OneDalRows() {}

  private static TimedProcess peer(SvmProblem problem, Path... test)
      throws IOException, InterruptedException {
    return TimedProcess.run(
        Peers.oneDalPython(),
        "-B",
        "bench/peers/onedal_svm.py",
        problem.file(),
        problem.parameters(),
        ComparisonRun.CORES,
        List.of(test));
  }

  private static String name(TimedProcess peer) {
    return "oneDAL "
        + peer.json().required("version").asText()
        + Peers.threads(ComparisonRun.CORES);
  }

  public static void train(ComparisonRun session) throws IOException, InterruptedException {
    Map<String, Double> logRatios = new LinkedHashMap<>();
    boolean alike = true;
    for (SvmProblem problem : PROBLEMS) {
      TimedProcess theirs = peer(problem);
      Map<String, Double> ours =
          session.devices().warm(SvmBenchmark.class, "data", problem, "floats", true);
      Row row =
          judged(
                  "Train on " + problem.title() + ", warm",
                  theirs,
                  first(problem, session.hosts().all().get(0)))
              .race(name(theirs), theirs.number("seconds"), ours)
              .atLeast(3);
      session.add(row);
      alike &= row.isEqual();
      ours.forEach(
          (column, seconds) ->
              logRatios.merge(column, Math.log(theirs.number("seconds") / seconds), Double::sum));
    }
    Row mean = new Row("The geometric mean of those five").againstPeer("oneDAL").atLeast(4.5);
    logRatios.forEach((column, sum) -> mean.cell(column, "mean", Math.exp(sum / PROBLEMS.size())));
    session.add(mean.accuracy(alike, ""));
  }

  private static TimedProcess first(SvmProblem problem, Configuration column)
      throws IOException, InterruptedException {
    return TimedProcess.run(column.java(FirstTraining.class), problem.name());
  }

  public static void firstSolve(ComparisonRun session) throws IOException, InterruptedException {
    TimedProcess theirs = peer(SvmProblem.FASHION);
    Map<String, TimedProcess> runs =
        session.hosts().median(column -> first(SvmProblem.FASHION, column));
    Map<String, Double> ours = new LinkedHashMap<>();
    runs.forEach((column, run) -> ours.put(column, run.number("seconds")));
    session.add(
        judged(
                "Train on " + SvmProblem.FASHION.title() + ", the first solve in a host JVM",
                theirs,
                runs.values().iterator().next())
            .race(name(theirs), theirs.number("seconds"), ours)
            .atLeast(1));
  }

  private static Row judged(String work, TimedProcess theirs, TimedProcess ours) {
    double difference = Math.abs(ours.number("lower_bound") / theirs.number("objective") - 1);
    return new Row(work)
        .accuracy(difference <= 1e-4, "dual objectives differ by " + Figures.small(difference));
  }

  public static void predict(ComparisonRun session) throws IOException, InterruptedException {
    Path test = BenchmarkFiles.fashion("t10k", 10_000);
    TimedProcess theirs = peer(SvmProblem.FASHION, test);
    Map<String, Double> ours = session.devices().warm(PredictBenchmark.class, "floats", true);
    double[] predicted =
        SvmProblem.FASHION
            .pose(true)
            .solve()
            .solution()
            .predict(SvmProblem.inFloats(test).samples());
    JsonNode expected = theirs.json().required("predictions");
    long same =
        IntStream.range(0, predicted.length)
            .filter(i -> predicted[i] == expected.get(i).asDouble())
            .count();
    session.add(
        new Row("Predict 10,000 images, warm")
            .race(name(theirs), theirs.number("seconds"), ours)
            .atLeast(2.5)
            .accuracy(
                same >= 0.998 * predicted.length, Figures.count(same) + " predictions agree"));
  }
}
