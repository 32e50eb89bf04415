package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.MemoryEstimate;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.Writes;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Batches;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.data.PredictionWriter;
import org.fenchel.io.internal.PrintfNumbers;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Scores;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What {@code svm predict} and {@code linear predict} share, which is all but the model. A subclass
 * carries the {@code @Command} annotation, and implements {@link #load}.
 */
abstract class PredictCommand implements Action {
  /** Whose wording to follow, since scripts parse it. */
  enum Peer {
    LIBSVM,
    LIBLINEAR
  }

  /** A model that is ready to be applied. Points come with its encoding applied already. */
  interface Machine extends AutoCloseable {
    Encoding encoding();

    boolean isRegression();

    /**
     * Tells whether predictions are 1 for inliers and −1 for outliers, whatever the labels were.
     */
    default boolean isOneClass() {
      return false;
    }

    /** Returns the labels of the classes in the model's order, or none. */
    int[] labels();

    /** Returns a label or value for each point. */
    double[] predict(Samples samples);

    /** Tells whether {@code -b 1} can be served, by {@link #probabilities} or the Laplace scale. */
    boolean hasProbabilities();

    /** Returns each point's probabilities in the order of {@link #labels}. The likeliest wins. */
    double[][] probabilities(Samples samples);

    /** Returns the scale of a regression's errors, which only LIBSVM's models have. */
    default OptionalDouble laplaceScale() {
      return OptionalDouble.empty();
    }

    Backend backend();

    Precision precision();

    List<String> warnings();

    @Override
    void close();
  }

  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  private Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "MODEL", description = "A model file.")
  @Reads
  private Path model = Path.of("");

  @Parameters(index = "2", paramLabel = "OUT", description = "Gets one prediction per line.")
  @Writes
  private Path output = Path.of("");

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

  @Option(
      names = "--no-labels",
      order = 45,
      description = "The data has no labels. Needed only if the model does not know its columns.")
  private boolean unlabelled;

  @Mixin private DataFlags flags = new DataFlags();
  @Mixin private EngineOptions engine = new EngineOptions();

  private final Peer peer;
  private final Confusion counts = new Confusion();
  private Scores scores = Scores.NONE;
  private long points;
  private long unknownLabels;
  private long nanos;

  PredictCommand(Peer peer) {
    this.peer = peer;
  }

  /** Reads a model and places it on a back end. */
  abstract Machine load(Path file, Options options) throws IOException;

  @Override
  public long memory(InputEstimate size) {
    return MemoryEstimate.ofPrediction(size, model);
  }

  @Override
  public final int run(Console console) throws IOException {
    if (probabilities != 0 && probabilities != 1) {
      throw new IllegalArgumentException("-b is 0 or 1, not " + probabilities + ".");
    }
    Options options = engine.options();
    Outputs.check(flags.inputs(data, model), output, Optional.empty());
    Report report = new Report();
    try (Machine machine = load(model, options);
        Batches batches = describe(machine).open(machine.encoding(), options);
        Outputs outputs = new Outputs(console)) {
      console.warn(batches.warnings());
      boolean labelled =
          batches.hasLabels()
              && !(machine.isOneClass() && !machine.encoding().classNames().isEmpty());
      if (confusion && !labelled) {
        throw new InputException(data, "it has no labels, which --confusion needs.");
      }
      PredictionWriter writer =
          new PredictionWriter(
              machine.isOneClass() ? Encoding.NONE : machine.encoding(),
              outputs.create(output).stream());
      if (probabilities == 1 && !machine.isRegression()) {
        writer.writeLabels(machine.labels());
      }
      for (Optional<Dataset> batch = batches.next(); batch.isPresent(); batch = batches.next()) {
        console.interruption().checkAbandoned();
        double[] predicted = predict(machine, batch.get().samples(), writer);
        if (labelled) {
          score(batch.get().labels(), predicted, machine);
        }
      }
      outputs.commit();
      console.warn(machine.warnings());
      engine.warnIfUnused(machine.backend(), console);
      console.warn(hints(machine));
      summarise(machine, batches, labelled, report);
    }
    report.print(console, engine.json());
    return ExitCode.SUCCESS;
  }

  private DataFile describe(Machine machine) throws InputException {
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
    DataFile file = flags.describe(data, machine.isRegression());
    return unlabelled ? file.unlabelled() : file;
  }

  private double[] predict(Machine machine, Samples samples, PredictionWriter writer)
      throws IOException {
    long start = System.nanoTime();
    double[][] shares = null;
    double[] predicted;
    try {
      if (probabilities == 1 && !machine.isRegression()) {
        shares = machine.probabilities(samples);
        predicted = likeliest(shares, machine.labels());
      } else {
        predicted = machine.predict(samples);
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(
          data,
          (points == 0 ? "" : "counting after the first " + points + " points: ") + e.getMessage());
    }
    nanos += System.nanoTime() - start;
    points += predicted.length;
    if (shares == null) {
      writer.write(predicted);
    } else {
      writer.write(predicted, shares);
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

  private void score(double[] labels, double[] predicted, Machine machine) throws InputException {
    scores = scores.plus(Scores.of(labels, predicted));
    if (confusion && !counts.add(labels, predicted)) {
      throw new InputException(
          data,
          "it has more than " + Confusion.MOST_CLASSES + " classes, too many for --confusion.");
    }
    Encoding encoding = machine.encoding();
    if (!encoding.classNames().isEmpty() || !encoding.selectedClasses().isEmpty()) {
      unknownLabels += countUnknownLabels(labels, encoding);
    }
  }

  private static long countUnknownLabels(double[] labels, Encoding encoding) {
    long count = 0;
    for (double label : labels) {
      boolean known =
          encoding.classNames().isEmpty()
              ? encoding.selectedClasses().contains(encoding.nameOf(label))
              : label < encoding.classNames().size();
      count += known ? 0 : 1;
    }
    return count;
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

  private void summarise(Machine machine, Batches batches, boolean labelled, Report report) {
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
                + g(machine.laplaceScale().getAsDouble()));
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
      lines.add("Mean squared error = " + g(scores.meanSquaredError()) + " (regression)");
      lines.add(
          "Squared correlation coefficient = " + g(scores.squaredCorrelation()) + " (regression)");
    } else {
      lines.add(
          "Accuracy = "
              + g(100 * scores.accuracy())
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
  }

  private static String g(double value) {
    return PrintfNumbers.general(value, 6);
  }
}
