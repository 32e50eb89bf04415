package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.LinearBenchmark;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;

/** Training beside LIBLINEAR's program, with the same flags. */
public final class LiblinearRows {
  /** Objectives count as equal if ours is at most this share higher. */
  private static final double EQUAL = 1e-4;

  private LiblinearRows() {}

  private static String peer() throws InterruptedException {
    return Peers.debian("LIBLINEAR", "liblinear-tools") + Peers.ONE_THREAD;
  }

  public static void fashion(ComparisonRun session) throws IOException, InterruptedException {
    Path data = BenchmarkFiles.fashion("train", 60_000);
    Path model = BenchmarkFiles.scratch("linear.model");
    List<String> flags = List.of("-s", "2", "-c", "0.1", "-B", "1", "-q");
    TimedProcess theirs = TimedProcess.run("liblinear-train", flags, data, model);
    double objective = objective(LiblinearModels.read(model), LibsvmData.read(data), 0.1);
    Map<String, TimedProcess> ours =
        session.headline().command("linear", "train", flags, data, model);
    double highest =
        ours.values().stream().mapToDouble(run -> run.number("objective")).max().orElseThrow();
    session.add(
        judged("`linear train -s 2` Fashion-MNIST 60,000, whole command", highest / objective - 1)
            .race(peer(), theirs.seconds(), TimedProcess.seconds(ours))
            .atLeast(12));
  }

  /** Compares all of the command's work in a warm JVM, for so many of the solver types. */
  public static void text(String name, int types, ComparisonRun session)
      throws IOException, InterruptedException {
    Path file = BenchmarkFiles.publicData("svm/" + name + ".gz");
    Path model = BenchmarkFiles.scratch("linear.model");
    Dataset data = LibsvmData.read(file);
    for (LinearType type : List.of(LinearType.values()).subList(0, types)) {
      double theirs = peerSeconds(List.of("-s", "" + type.number()), file, model);
      double objective = objective(LiblinearModels.read(model), data, 1);
      double excess = Linear.of(data).type(type).bias(1).solve().objective() / objective - 1;
      Map<String, Double> ours =
          session
              .hosts()
              .warm(LinearBenchmark.class, "problem", name + " " + type.number(), "files", true);
      session.add(
          judged("`-s " + type.number() + "` on `" + name + "`, warm", excess)
              .race(peer(), theirs, ours)
              .atLeast(1));
    }
  }

  /** Returns the least time of the runs that start within a second. */
  private static double peerSeconds(List<String> flags, Path data, Path model)
      throws IOException, InterruptedException {
    double least = Double.POSITIVE_INFINITY;
    for (double spent = 0; spent < 1; ) {
      double seconds =
          TimedProcess.run("liblinear-train", "-q", "-B", "1", flags, data, model).seconds();
      least = Math.min(least, seconds);
      spent += seconds;
    }
    return least;
  }

  private static Row judged(String work, double excess) {
    String direction = excess > 0 ? "higher" : "lower";
    return new Row(work)
        .accuracy(
            excess <= EQUAL, "objective " + direction + " by " + Figures.small(Math.abs(excess)));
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
