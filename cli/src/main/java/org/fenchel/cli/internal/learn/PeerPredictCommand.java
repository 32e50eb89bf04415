package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Report;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Batches;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.data.PredictionWriter;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import picocli.CommandLine.Option;

/**
 * The flags, output and wording that {@code svm predict} and {@code linear predict} take from
 * LIBSVM and LIBLINEAR.
 */
abstract class PeerPredictCommand extends PredictCommand<PeerPredictCommand.Machine> {
  /** Whose wording to follow, since scripts parse it. */
  enum Peer {
    LIBSVM,
    LIBLINEAR
  }

  /** A model of one of the peers, with what {@code -b 1} asks of it. */
  interface Machine extends LoadedModel {
    /** Tells whether {@code -b 1} can be served, by {@link #probabilities} or the Laplace scale. */
    boolean hasProbabilities();

    /** Returns each point's probabilities in the order of the labels. The likeliest wins. */
    double[][] probabilities(Samples samples);

    /** Returns the scale of a regression's errors, which only LIBSVM's models have. */
    default OptionalDouble laplaceScale() {
      return OptionalDouble.empty();
    }
  }

  @Option(
      names = "-b",
      paramLabel = "0|1",
      order = 1,
      description = "Write the probability of each class too. Default: 0.")
  private int probabilities;

  @Option(names = "-q", order = 2, description = "Do not print the accuracy or the error.")
  private boolean silent;

  @Option(
      names = "--confusion",
      order = 3,
      description = "Print how often each class was taken for each other.")
  private boolean confusion;

  private final Peer peer;
  private final Confusion counts = new Confusion();
  private long nanos;

  PeerPredictCommand(Peer peer) {
    this.peer = peer;
  }

  @Override
  final void checkUsage() {
    if (probabilities != 0 && probabilities != 1) {
      throw new IllegalArgumentException("-b is 0 or 1, not " + probabilities + ".");
    }
  }

  @Override
  final void check(Machine machine) throws InputException {
    if (probabilities == 1 && !machine.hasProbabilities()) {
      throw new InputException(
          model,
          peer == Peer.LIBSVM
              ? "the model does not support probability estimates. Train it with -b 1."
              : "probability output is only supported for logistic regression (-s 0, 6 or 7).");
    }
    if (confusion && machine.isRegression()) {
      throw new InputException(model, "this is a regression, and --confusion needs classes.");
    }
  }

  @Override
  final BatchWriter start(Machine machine, OutputStream out) throws IOException {
    if (confusion && !labelled) {
      throw new InputException(data, "it has no labels, which --confusion needs.");
    }
    PredictionWriter writer =
        new PredictionWriter(machine.isOneClass() ? Encoding.NONE : machine.encoding(), out);
    if (probabilities == 1 && !machine.isRegression()) {
      writer.writeLabels(machine.model().labels());
    }
    return batch -> predict(machine, batch, writer);
  }

  private double[] predict(Machine machine, Dataset batch, PredictionWriter writer)
      throws IOException {
    long start = System.nanoTime();
    double[][] shares =
        probabilities == 1 && !machine.isRegression()
            ? machine.probabilities(batch.samples())
            : null;
    double[] predicted =
        shares == null
            ? machine.model().predict(batch.samples())
            : likeliest(shares, machine.model().labels());
    nanos += System.nanoTime() - start;
    if (shares == null) {
      writer.write(predicted);
    } else {
      writer.write(predicted, shares);
    }
    if (confusion && !counts.add(batch.labels(), predicted)) {
      throw new InputException(
          data,
          "it has more than " + Confusion.MOST_CLASSES + " classes, too many for --confusion.");
    }
    return predicted;
  }

  private static double[] likeliest(double[][] shares, int[] labels) {
    double[] predicted = new double[shares.length];
    for (int point = 0; point < shares.length; point++) {
      int best = 0;
      for (int c = 1; c < labels.length; c++) {
        best = shares[point][c] > shares[point][best] ? c : best;
      }
      predicted[point] = labels[best];
    }
    return predicted;
  }

  private List<String> hints(Machine machine) {
    if (unknownLabels == 0) {
      return List.of();
    }
    StringJoiner selected = new StringJoiner(",");
    for (String name : machine.encoding().selectedClasses()) {
      selected.add(name.contains(",") ? '"' + name + '"' : name);
    }
    return List.of(
        unknownLabels
            + " of the "
            + points
            + " points have a class that the model was not trained on."
            + (selected.length() == 0 || flags.selectsClasses()
                ? ""
                : " To leave them out, as training did, add --classes "
                    + Confusion.shown(selected.toString())
                    + "."));
  }

  @Override
  final Report report(Machine machine, Batches batches, Console console) {
    console.warn(hints(machine));
    Report report = new Report();
    List<String> lines = new ArrayList<>();
    if (peer == Peer.LIBSVM && probabilities == 0 && machine.hasProbabilities()) {
      lines.add("Model supports probability estimates, but disabled in prediction.");
    }
    if (machine.isRegression()) {
      report
          .field("mse", labelled ? scores.meanSquaredError() : null)
          .field("squared_correlation", labelled ? scores.squaredCorrelation() : null);
      if (probabilities == 1 && machine.laplaceScale().isPresent()) {
        report.field("laplace_scale", machine.laplaceScale());
        lines.add("Prob. model for test data: target value = predicted value + z,");
        lines.add(
            "z: Laplace distribution e^(-|z|/sigma)/(2sigma),sigma="
                + ScoreReport.g(machine.laplaceScale().getAsDouble()));
      }
    } else {
      report
          .field("accuracy", labelled ? scores.accuracy() : null)
          .field("correct", labelled ? scores.correct() : null);
    }
    if (!labelled) {
      lines.add(
          output
              + ": "
              + points
              + (points == 1 ? " prediction" : " predictions")
              + ". The data has no labels to compare with.");
    } else if (machine.isRegression()) {
      lines.add(
          "Mean squared error = " + ScoreReport.g(scores.meanSquaredError()) + " (regression)");
      lines.add(
          "Squared correlation coefficient = "
              + ScoreReport.g(scores.squaredCorrelation())
              + " (regression)");
    } else {
      lines.add(
          "Accuracy = "
              + ScoreReport.g(100 * scores.accuracy())
              + "% ("
              + scores.correct()
              + "/"
              + points
              + ")"
              + (peer == Peer.LIBSVM ? " (classification)" : ""));
    }
    for (String line : silent ? List.<String>of() : lines) {
      report.line(line);
    }
    report
        .field("points", points)
        .field("predict_seconds", nanos / 1e9)
        .field("backend", machine.backend().toString())
        .field("precision", machine.precision().toString());
    if (confusion) {
      counts.addTo(report, batches);
    }
    return report;
  }
}
