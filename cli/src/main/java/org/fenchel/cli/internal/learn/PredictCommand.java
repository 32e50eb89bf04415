package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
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
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Scores;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The steps of every command that predicts: it loads a model, streams the data through it in
 * batches, scores the predictions if there are labels, and reports. A subclass carries the {@code
 * Command} annotation, and supplies the model's format, the output's format and the report.
 */
abstract class PredictCommand<M extends LoadedModel> implements Action {
  /** Predicts the points of a batch, writes the predictions, and returns them as labels. */
  interface BatchWriter {
    double[] predict(Dataset batch) throws IOException;
  }

  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "MODEL", description = "A model file.")
  @Reads
  Path model = Path.of("");

  @Parameters(
      index = "2",
      paramLabel = "OUT",
      description = "Gets one prediction per line: a number or a class.")
  @Writes
  Path output = Path.of("");

  @Option(
      names = "--no-labels",
      order = 45,
      description = "The data has no labels. Needed only if the model does not know its columns.")
  private boolean unlabelled;

  @Mixin DataFlags flags = new DataFlags();
  @Mixin private EngineOptions engine = new EngineOptions();

  /** Whether there are labels to compare the predictions with. */
  boolean labelled;

  // These count the batches that are done.
  long points;
  long unknownLabels;
  Scores scores = Scores.NONE;

  /** Refuses bad usage, before anything is read. */
  void checkUsage() {}

  /** Reads a model and places it on a back end. */
  abstract M load(Path file, Options options) throws IOException;

  /** Refuses flags that this model cannot serve, before the data is opened. */
  abstract void check(M loaded) throws InputException;

  /** Writes the output's header, and returns what writes the rest. */
  abstract BatchWriter start(M loaded, OutputStream out) throws IOException;

  /** Returns what to print once all points are predicted. It may warn. */
  abstract Report report(M loaded, Batches batches, Console console);

  @Override
  public long memory(InputEstimate size) {
    return MemoryEstimate.ofPrediction(size, model);
  }

  @Override
  public final int run(Console console) throws IOException {
    checkUsage();
    Options options = engine.options();
    Outputs.check(flags.inputs(data, model), output, Optional.empty());
    Report report;
    try (M loaded = load(model, options);
        Batches batches = open(loaded, options);
        Outputs outputs = new Outputs(console)) {
      console.warn(batches.warnings());
      labelled =
          batches.hasLabels()
              && !(loaded.isOneClass() && !loaded.encoding().classNames().isEmpty());
      BatchWriter writer = start(loaded, outputs.create(output).stream());
      for (Optional<Dataset> batch = batches.next(); batch.isPresent(); batch = batches.next()) {
        console.interruption().checkAbandoned();
        double[] predicted = predict(batch.get(), writer);
        points += predicted.length;
        if (labelled) {
          score(batch.get().labels(), predicted, loaded.encoding());
        }
      }
      outputs.commit();
      console.warn(loaded.warnings());
      engine.warnIfUnused(loaded.backend(), console);
      report = report(loaded, batches, console);
    }
    report.print(console, engine.json());
    return ExitCode.SUCCESS;
  }

  private Batches open(M loaded, Options options) throws IOException {
    check(loaded);
    DataFile file = flags.describe(data, loaded.isRegression());
    return (unlabelled ? file.unlabelled() : file).open(loaded.encoding(), options);
  }

  private double[] predict(Dataset batch, BatchWriter writer) throws IOException {
    try {
      return writer.predict(batch);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          data,
          (points == 0 ? "" : "counting after the first " + points + " points: ") + e.getMessage());
    }
  }

  private void score(double[] labels, double[] predicted, Encoding encoding) {
    scores = scores.plus(Scores.of(labels, predicted));
    if (encoding.classNames().isEmpty() && encoding.selectedClasses().isEmpty()) {
      return;
    }
    for (double label : labels) {
      boolean known =
          encoding.classNames().isEmpty()
              ? encoding.selectedClasses().contains(encoding.nameOf(label))
              : label < encoding.classNames().size();
      unknownLabels += known ? 0 : 1;
    }
  }
}
