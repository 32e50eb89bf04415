package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** Training and prediction beside LIBSVM's programs, with the same flags. */
final class SvmRace {
  private static final Pattern OBJECTIVE = Pattern.compile("obj = (\\S+),");
  private static final int DEFAULT_CACHE = 100;

  private SvmRace() {}

  private static String peer() throws InterruptedException {
    return Peers.debian("LIBSVM", "libsvm-tools") + Peers.ONE_THREAD;
  }

  static void train(SvmProblem problem, Session session) throws IOException, InterruptedException {
    boolean headline = problem == SvmProblem.FASHION || problem == SvmProblem.A9A;
    Columns columns = headline ? session.headline() : session.devices();
    Timed theirs = Timed.run("svm-train", problem.flags(), problem.file(), model());
    Map<String, Timed> ours =
        columns.command("svm", "train", problem.flags(), problem.file(), model());
    Row command = judged("`svm train` " + problem.title() + ", whole command", theirs, ours);
    session.add(
        command.race(peer(), theirs.seconds(), Timed.seconds(ours)).atLeast(headline ? 20 : 0));
    Row warm = judged("Train on " + problem.title() + ", warm", theirs, ours);
    warm.race(peer(), theirs.seconds(), columns.warm(SvmBenchmark.class, "data", problem));
    session.add(warm.atLeast(headline ? 40 : 0));
  }

  /** Races whole commands with the cache that both programs have unless told otherwise. */
  static void trainWithDefaultCache(Session session) throws IOException, InterruptedException {
    for (SvmProblem problem : List.of(SvmProblem.IJCNN1, SvmProblem.W8A, SvmProblem.REUTERS)) {
      List<String> flags = problem.flags(DEFAULT_CACHE);
      Timed theirs = Timed.run("svm-train", flags, problem.file(), model());
      Map<String, Timed> ours =
          session.devices().command("svm", "train", flags, problem.file(), model());
      session.add(
          judged("`svm train` " + problem.title() + ", default cache, whole command", theirs, ours)
              .race(peer(), theirs.seconds(), Timed.seconds(ours))
              .atLeast(problem == SvmProblem.REUTERS ? 3 : 5));
    }
  }

  private static Path model() throws IOException {
    return Inputs.scratch("trained.model");
  }

  private static Row judged(String work, Timed theirs, Map<String, Timed> ours) {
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

  /** Races a 5 × 5 grid with five folds against the same loop over {@code svm-train -v 5}. */
  static void tune(Session session) throws IOException, InterruptedException {
    Path data = Inputs.publicData("svm/dna.scale.gz");
    double seconds = 0;
    double best = 0;
    for (int c = -1; c <= 7; c += 2) {
      for (int g = -11; g <= -3; g += 2) {
        Timed cell =
            Timed.run("svm-train", "-q", "-v", 5, "-c", Math.pow(2, c), "-g", Math.pow(2, g), data);
        seconds += cell.seconds();
        best = Math.max(best, Double.parseDouble(cell.out().replaceAll("[^0-9.]", "")));
      }
    }
    Map<String, Timed> ours =
        session.devices().command("svm", "tune", "-log2c", "-1,7,2", "-log2g", "-11,-3,2", data);
    double accuracy =
        ours.values().stream().mapToDouble(run -> 100 * run.number("accuracy")).min().orElseThrow();
    session.add(
        new Row("`svm tune` `dna.scale`, 5 × 5 × 5 folds, whole command")
            .race(peer() + ", 25 commands", seconds, Timed.seconds(ours))
            .atLeast(20)
            .accuracy(
                Math.abs(accuracy - best) < 1,
                String.format(
                    Locale.ROOT,
                    "best accuracies %.2f%% and %.2f%%, on different folds",
                    accuracy,
                    best)));
  }

  static void predict(Session session) throws IOException, InterruptedException {
    Path test = Inputs.fashion("t10k", 10_000);
    Path out = Inputs.scratch("predictions");
    Timed.run(
        "./fenchel",
        "svm",
        "train",
        SvmProblem.FASHION.flags(),
        SvmProblem.FASHION.file(),
        model());
    Timed theirs = Timed.run("svm-predict", test, model(), out);
    List<String> expected = Files.readAllLines(out);
    IntSummaryStatistics same = new IntSummaryStatistics();
    Map<String, Timed> ours =
        session
            .headline()
            .median(
                column -> {
                  Timed run =
                      Timed.run(
                          column.launcher(),
                          "svm",
                          "predict",
                          test,
                          model(),
                          out,
                          column.options());
                  List<String> actual = Files.readAllLines(out);
                  same.accept(
                      (int)
                          IntStream.range(0, expected.size())
                              .filter(i -> expected.get(i).equals(actual.get(i)))
                              .count());
                  return run;
                });
    session.add(
        new Row("`svm predict` 10,000 images, whole command")
            .race(peer(), theirs.seconds(), Timed.seconds(ours))
            .atLeast(25)
            .accuracy(
                same.getMin() >= 0.998 * expected.size(),
                Figures.count(same.getMin()) + " predictions agree"));
  }
}
