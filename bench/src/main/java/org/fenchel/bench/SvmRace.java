package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openjdk.jmh.runner.RunnerException;

/** Training and prediction beside LIBSVM's programs, with the same flags. */
final class SvmRace {
  private static final Pattern OBJECTIVE = Pattern.compile("obj = (\\S+),");

  private SvmRace() {}

  static void train(SvmProblem problem, Table table)
      throws IOException, InterruptedException, RunnerException {
    Peer peer = command(problem, problem.flags(), "", table);
    table.race(
        "Train " + problem.title() + ", warm",
        Table.warm(SvmBenchmark.class, "data", problem.name()),
        "LIBSVM, whole command",
        peer.seconds(),
        peer.equal(),
        peer.accuracy());
  }

  /** Races whole commands with the cache that both programs have unless told otherwise. */
  static void trainWithDefaultCache(Table table) throws IOException, InterruptedException {
    for (SvmProblem problem : List.of(SvmProblem.IJCNN1, SvmProblem.W8A, SvmProblem.REUTERS)) {
      command(problem, problem.flags(100), ", default cache", table);
    }
  }

  private record Peer(double seconds, boolean equal, String accuracy) {}

  private static Peer command(SvmProblem problem, List<String> flags, String note, Table table)
      throws IOException, InterruptedException {
    Path model = Inputs.scratch("trained.model");
    Timed theirs = Timed.run("svm-train", flags, problem.file(), model);
    Timed ours = Timed.fenchel("svm", "train", "--json", flags, problem.file(), model);
    double dual =
        -OBJECTIVE
            .matcher(theirs.out())
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .sum();
    double difference = Math.abs(ours.json().get("lower_bound").asDouble() / dual - 1);
    Peer peer =
        new Peer(
            theirs.seconds(),
            difference <= 1e-4,
            "dual objectives differ by " + Table.small(difference));
    table.race(
        "`svm train` " + problem.title() + note + ", whole command",
        ours.seconds(),
        "LIBSVM",
        peer.seconds(),
        peer.equal(),
        peer.accuracy());
    return peer;
  }

  /** Races a 5 × 5 grid with five folds against the same loop over {@code svm-train -v 5}. */
  static void tune(Table table) throws IOException, InterruptedException {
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
    Timed ours =
        Timed.fenchel("svm", "tune", "--json", "-log2c", "-1,7,2", "-log2g", "-11,-3,2", data);
    double accuracy = 100 * ours.json().get("accuracy").asDouble();
    table.race(
        "`svm tune` dna.scale, 5 × 5 × 5 folds, whole command",
        ours.seconds(),
        "LIBSVM, 25 commands",
        seconds,
        Math.abs(accuracy - best) < 1,
        String.format(Locale.ROOT, "best accuracies %.2f%% and %.2f%%", accuracy, best));
  }

  static void predict(Table table) throws IOException, InterruptedException {
    Path model = Inputs.scratch("trained.model");
    Path test = Inputs.fashion("t10k", 10_000);
    Path out = Inputs.scratch("predictions");
    Timed.run(
        "./fenchel", "svm", "train", SvmProblem.FASHION.flags(), SvmProblem.FASHION.file(), model);
    Timed theirs = Timed.run("svm-predict", test, model, out);
    List<String> expected = Files.readAllLines(out);
    Timed ours = Timed.fenchel("svm", "predict", test, model, out);
    List<String> actual = Files.readAllLines(out);
    long same =
        IntStream.range(0, expected.size())
            .filter(i -> expected.get(i).equals(actual.get(i)))
            .count();
    table.race(
        "`svm predict` 10,000 images, whole command",
        ours.seconds(),
        "LIBSVM",
        theirs.seconds(),
        same >= 0.998 * expected.size(),
        same + " predictions agree");
  }
}
