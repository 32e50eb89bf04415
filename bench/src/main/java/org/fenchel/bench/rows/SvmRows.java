package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configurations;
import org.fenchel.bench.PeakMemory;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.SvmBenchmark;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** Training and prediction beside LIBSVM's programs, with the same flags. */
public final class SvmRows {
  private static final Pattern OBJECTIVE = Pattern.compile("obj = (\\S+),");
  private static final int DEFAULT_CACHE = 100;

  private SvmRows() {}

  private static String peer() throws InterruptedException {
    return Peers.debian("LIBSVM", "libsvm-tools") + Peers.ONE_THREAD;
  }

  public static void train(SvmProblem problem, ComparisonRun session)
      throws IOException, InterruptedException {
    boolean headline = problem == SvmProblem.FASHION || problem == SvmProblem.A9A;
    Configurations columns = headline ? session.headline() : session.devices();
    TimedProcess theirs = TimedProcess.run("svm-train", problem.flags(), problem.file(), model());
    Map<String, TimedProcess> ours =
        columns.command("svm", "train", problem.flags(), problem.file(), model());
    Row command = judged("`svm train` " + problem.title() + ", whole command", theirs, ours);
    session.add(
        command
            .race(peer(), theirs.seconds(), TimedProcess.seconds(ours))
            .atLeast(headline ? 20 : 0));
    Row warm = judged("Train on " + problem.title() + ", warm", theirs, ours);
    warm.race(peer(), theirs.seconds(), columns.warm(SvmBenchmark.class, "data", problem));
    session.add(warm.atLeast(headline ? 40 : 0));
  }

  /** Compares whole commands with the cache that both programs have unless told otherwise. */
  public static void trainWithDefaultCache(ComparisonRun session)
      throws IOException, InterruptedException {
    for (SvmProblem problem : List.of(SvmProblem.IJCNN1, SvmProblem.W8A, SvmProblem.REUTERS)) {
      List<String> flags = problem.flags(DEFAULT_CACHE);
      TimedProcess theirs = TimedProcess.run("svm-train", flags, problem.file(), model());
      Map<String, TimedProcess> ours =
          session.devices().command("svm", "train", flags, problem.file(), model());
      session.add(
          judged("`svm train` " + problem.title() + ", default cache, whole command", theirs, ours)
              .race(peer(), theirs.seconds(), TimedProcess.seconds(ours))
              .atLeast(problem == SvmProblem.REUTERS ? 3 : 5));
    }
  }

  private static Path model() throws IOException {
    return BenchmarkFiles.scratch("trained.model");
  }

  private static Row judged(String work, TimedProcess theirs, Map<String, TimedProcess> ours) {
    double dual =
        -OBJECTIVE
            .matcher(theirs.out())
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .sum();
    double difference =
        ours.values().stream()
            .mapToDouble(run -> Math.abs(run.number("lower_bound") / dual - 1))
            .max()
            .orElseThrow();
    return new Row(work)
        .accuracy(difference <= 1e-4, "dual objectives differ by " + Figures.small(difference));
  }

  /** Compares a 5 × 5 grid with five folds against the same loop over {@code svm-train -v 5}. */
  public static void tune(ComparisonRun session) throws IOException, InterruptedException {
    Path data = BenchmarkFiles.publicData("svm/dna.scale.gz");
    double seconds = 0;
    double best = 0;
    for (int c = -1; c <= 7; c += 2) {
      for (int g = -11; g <= -3; g += 2) {
        TimedProcess cell =
            TimedProcess.run(
                "svm-train", "-q", "-v", 5, "-c", Math.pow(2, c), "-g", Math.pow(2, g), data);
        seconds += cell.seconds();
        best = Math.max(best, Double.parseDouble(cell.out().replaceAll("[^0-9.]", "")));
      }
    }
    Map<String, TimedProcess> ours =
        session.devices().command("svm", "tune", "-log2c", "-1,7,2", "-log2g", "-11,-3,2", data);
    double accuracy =
        ours.values().stream().mapToDouble(run -> 100 * run.number("accuracy")).min().orElseThrow();
    session.add(
        new Row("`svm tune` `dna.scale`, 5 × 5 × 5 folds, whole command")
            .race(peer() + ", 25 commands", seconds, TimedProcess.seconds(ours))
            .atLeast(20)
            .accuracy(
                Math.abs(accuracy - best) < 1,
                String.format(
                    Locale.ROOT,
                    "best accuracies %.2f%% and %.2f%%, on different folds",
                    accuracy,
                    best)));
  }

  /** Trains and predicts with the default flags, on half a million pairs of classes. */
  public static void manyClasses(ComparisonRun session) throws IOException, InterruptedException {
    Path data = BenchmarkFiles.manyClasses(1);
    Path test = BenchmarkFiles.manyClasses(2);
    Path out = BenchmarkFiles.scratch("predictions");
    TimedProcess verbose = TimedProcess.run("svm-train", data, model());
    TimedProcess theirs = TimedProcess.run("svm-train", "-q", data, model());
    TimedProcess predicting = TimedProcess.run("svm-predict", test, model(), out);
    List<String> expected = Files.readAllLines(out);
    List<Object> train = List.of("svm", "train", data, model());
    Map<String, TimedProcess> ours = session.hosts().command(train);
    session.add(
        judged("`svm train` 1,000 classes of five points, whole command", verbose, ours)
            .race(peer(), theirs.seconds(), TimedProcess.seconds(ours))
            .atLeast(2));
    session.add(memory(train, session));
    List<Object> predict = List.of("svm", "predict", test, model(), out);
    Map<String, Double> seconds = TimedProcess.seconds(session.hosts().command(predict));
    int same = agreements(expected, out);
    session.add(
        new Row("`svm predict` 5,000 points of 1,000 classes, whole command")
            .race(peer(), predicting.seconds(), seconds)
            .atLeast(2)
            .accuracy(same >= 0.998 * expected.size(), Figures.count(same) + " predictions agree"));
    session.add(memory(predict, session));
  }

  private static Row memory(List<Object> command, ComparisonRun session)
      throws IOException, InterruptedException {
    Row row = new Row("Its peak resident memory").against("300 MB").atMost(1);
    session
        .hosts()
        .each(column -> PeakMemory.of(column.launcher(), command, column.options()).bytes())
        .forEach(
            (column, bytes) -> row.cell(column, Figures.megabytes(bytes), bytes / (300 << 20)));
    return row;
  }

  private static int agreements(List<String> expected, Path predictions) throws IOException {
    List<String> actual = Files.readAllLines(predictions);
    return (int)
        IntStream.range(0, expected.size())
            .filter(i -> expected.get(i).equals(actual.get(i)))
            .count();
  }

  public static void predict(ComparisonRun session) throws IOException, InterruptedException {
    Path test = BenchmarkFiles.fashion("t10k", 10_000);
    Path out = BenchmarkFiles.scratch("predictions");
    TimedProcess.run(
        "./fenchel",
        "svm",
        "train",
        SvmProblem.FASHION.flags(),
        SvmProblem.FASHION.file(),
        model());
    TimedProcess theirs = TimedProcess.run("svm-predict", test, model(), out);
    List<String> expected = Files.readAllLines(out);
    IntSummaryStatistics same = new IntSummaryStatistics();
    Map<String, TimedProcess> ours =
        session
            .headline()
            .median(
                column -> {
                  TimedProcess run =
                      TimedProcess.run(
                          column.launcher(),
                          "svm",
                          "predict",
                          test,
                          model(),
                          out,
                          column.options());
                  same.accept(agreements(expected, out));
                  return run;
                });
    session.add(
        new Row("`svm predict` 10,000 images, whole command")
            .race(peer(), theirs.seconds(), TimedProcess.seconds(ours))
            .atLeast(25)
            .accuracy(
                same.getMin() >= 0.998 * expected.size(),
                Figures.count(same.getMin()) + " predictions agree"));
  }
}
