package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.openjdk.jmh.runner.RunnerException;

/** Training beside LIBLINEAR's program, with the same flags. */
final class LinearRace {
  /** Objectives count as equal if ours is at most this share higher. */
  private static final double EQUAL = 1e-4;

  private LinearRace() {}

  static void fashion(Table table) throws IOException, InterruptedException {
    Path data = Inputs.fashion("train", 60_000);
    Path model = Inputs.scratch("linear.model");
    List<String> flags = List.of("-s", "2", "-c", "0.1", "-B", "1", "-q");
    Timed theirs = Timed.run("liblinear-train", flags, data, model);
    double objective = objective(LiblinearModels.read(model), LibsvmData.read(data), 0.1);
    Timed ours = Timed.fenchel("linear", "train", "--json", flags, data, model);
    double excess = ours.json().get("objective").asDouble() / objective - 1;
    table.race(
        "`linear train -s 2` Fashion-MNIST 60,000, whole command",
        ours.seconds(),
        "LIBLINEAR",
        theirs.seconds(),
        excess <= EQUAL,
        accuracy(excess));
  }

  /**
   * Races all of the command's work, and then the solve alone. For that the peer's time is its
   * command's, less that of a run that reads and writes but takes no step.
   */
  static void text(String name, List<LinearType> types, Table table)
      throws IOException, InterruptedException, RunnerException {
    Path file = Inputs.publicData("svm/" + name + ".gz");
    Path model = Inputs.scratch("linear.model");
    Dataset data = LibsvmData.read(file);
    double idle = peerSeconds(List.of("-s", "2", "-e", "1e9"), file, model);
    for (LinearType type : types) {
      double theirs = peerSeconds(List.of("-s", "" + type.number()), file, model);
      double objective = objective(LiblinearModels.read(model), data, 1);
      double excess = Linear.of(data).type(type).bias(1).solve().objective() / objective - 1;
      for (boolean files : new boolean[] {true, false}) {
        Map<String, String> parameters =
            Map.of("problem", name + " " + type.number(), "files", "" + files);
        table.race(
            "Linear type " + type.number() + " on " + name + (files ? ", warm" : ", solve alone"),
            Table.warm(LinearBenchmark.class, parameters),
            files ? "LIBLINEAR" : "LIBLINEAR, less reading",
            files ? theirs : theirs - idle,
            excess <= EQUAL,
            accuracy(excess));
      }
    }
  }

  /** Returns the least time of the runs that start within a second. */
  private static double peerSeconds(List<String> flags, Path data, Path model)
      throws IOException, InterruptedException {
    double least = Double.POSITIVE_INFINITY;
    for (double spent = 0; spent < 1; ) {
      double seconds = Timed.run("liblinear-train", "-q", "-B", "1", flags, data, model).seconds();
      least = Math.min(least, seconds);
      spent += seconds;
    }
    return least;
  }

  private static String accuracy(double excess) {
    return "objective "
        + (excess > 0 ? "higher" : "lower")
        + " by "
        + Table.small(Math.abs(excess));
  }

  private static double objective(LinearModel model, Dataset data, double cost) {
    int type = model.type().number();
    double sum = 0;
    for (double w : model.weights()) {
      sum += type == 5 || type == 6 ? Math.abs(w) : w * w / 2;
    }
    double[][] values = model.decisionValues(data.samples());
    double[] labels = data.labels();
    for (int i = 0; i < labels.length; i++) {
      sum += cost * loss(type, model.labels(), values[i], labels[i]);
    }
    return sum;
  }

  private static double loss(int type, int[] classes, double[] values, double label) {
    if (classes.length == 0) {
      double error = Math.max(0, Math.abs(label - values[0]) - Linear.DEFAULT_TUBE);
      return type == 13 ? error : error * error;
    }
    int own = 0;
    while (classes[own] != label) {
      own++;
    }
    double loss = 0;
    for (int m = 0; m < values.length; m++) {
      double margin = m == own ? values[m] : -values[m];
      loss =
          switch (type) {
            case 4 -> Math.max(loss, (m == own ? 0 : 1) + values[m] - values[own]);
            case 0, 6, 7 -> loss + Math.log1p(Math.exp(-margin));
            default -> loss + Math.pow(Math.max(0, 1 - margin), type == 3 ? 1 : 2);
          };
    }
    return loss;
  }
}
