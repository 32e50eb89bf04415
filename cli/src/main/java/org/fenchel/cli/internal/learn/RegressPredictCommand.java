package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.MemoryEstimate;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.Writes;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Batches;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.io.table.TableWriter;
import org.fenchel.kernel.Backend;
import org.fenchel.svm.Dataset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel regress predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Apply a model from 'regress train'.",
      "Columns are matched by name. If the target is there too, the predictions are scored."
    },
    footer =
        "%nExample:%n  fenchel regress train examples/houses.csv houses.json --target price%n  fenchel regress predict examples/houses.csv houses.json prices.txt")
public final class RegressPredictCommand implements Action {
  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  private Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "MODEL")
  @Reads
  private Path model = Path.of("");

  @Parameters(
      index = "2",
      paramLabel = "OUT",
      description = "One prediction on each line: a number, or a logistic model's class.")
  @Writes
  private Path out = Path.of("");

  @Option(
      names = "--probabilities",
      order = 1,
      description = "For a logistic model, write a table with each class's probability too.")
  private boolean probabilities;

  @Option(
      names = "--no-labels",
      order = 2,
      description = "DATA has no target, where its columns cannot tell.")
  private boolean unlabelled;

  @Mixin private DataFlags reading = new DataFlags();
  @Mixin private EngineOptions engine = new EngineOptions();

  private long rows;

  /** The sum of the squared errors, or the number of classes that are right. */
  private double score;

  private long unknownLabels;

  @Override
  public long memory(InputEstimate size) {
    return MemoryEstimate.ofPrediction(size, model);
  }

  @Override
  public int run(Console console) throws IOException {
    Outputs.check(reading.inputs(data, model), out, Optional.empty());
    NamedModel named = NamedModel.read(model);
    List<String> classes = named.classes();
    if (probabilities && classes.isEmpty()) {
      throw new InputException(model, "only a logistic model has probabilities.");
    }
    boolean scored;
    try (Outputs outputs = new Outputs(console)) {
      TableWriter table = new TableWriter(outputs.create(out).stream());
      if (probabilities) {
        table.row(List.of("class", "P(" + classes.get(0) + ")", "P(" + classes.get(1) + ")"));
      }
      scored = predict(named, table, console);
      table.flush();
      outputs.commit();
    }
    engine.warnIfUnused(Backend.REFERENCE, console);
    double mean = scored ? score / rows : Double.NaN;
    String verdict =
        classes.isEmpty()
            ? " Mean squared error " + Numbers.brief(mean, 6)
            : " Accuracy " + Numbers.brief(100 * mean, 6) + "%";
    new Report()
        .field("rows", rows)
        .field(classes.isEmpty() ? "mse" : "accuracy", mean)
        .line(
            out
                + ": "
                + rows
                + (rows == 1 ? " prediction." : " predictions.")
                + (scored ? verdict + "." : ""))
        .print(console, engine.json());
    return ExitCode.SUCCESS;
  }

  /** Writes the predictions, and returns whether there was a target to score them by. */
  private boolean predict(NamedModel named, TableWriter table, Console console) throws IOException {
    DataFile file = reading.describe(data, named.classes().isEmpty());
    try (Batches batches =
        (unlabelled ? file.unlabelled() : file).open(named.encoding(), engine.options())) {
      console.warn(batches.warnings());
      boolean unknown = false;
      for (Optional<Dataset> batch = batches.next(); batch.isPresent(); batch = batches.next()) {
        console.interruption().checkAbandoned();
        write(named.predict(batch.get().samples()), batch.get().labels(), named.classes(), table);
        unknown |= named.lacksFeaturesOf(batch.get().samples());
      }
      if (unknown) {
        console.warn(
            List.of(
                "Some features have no coefficient and count for nothing. Do the indices start where those of the training data did?"));
      }
      if (unknownLabels > 0 && batches.hasLabels()) {
        console.warn(
            List.of(unknownLabels + " of the targets are neither of the model's classes."));
      }
      return batches.hasLabels();
    }
  }

  private void write(double[] z, double[] targets, List<String> classes, TableWriter table)
      throws IOException {
    for (int i = 0; i < z.length; i++) {
      rows++;
      if (!Double.isFinite(z[i])) {
        throw new InputException(data, "the prediction for row " + rows + " overflows.");
      }
      if (classes.isEmpty()) {
        score += (z[i] - targets[i]) * (z[i] - targets[i]);
        table.number(z[i]);
      } else {
        int predicted = z[i] > 0 ? 1 : 0;
        score += predicted == targets[i] ? 1 : 0;
        unknownLabels += targets[i] == 0 || targets[i] == 1 ? 0 : 1;
        table.text(classes.get(predicted));
      }
      if (probabilities) {
        table.number(1 / (1 + Math.exp(z[i]))).number(1 / (1 + Math.exp(-z[i])));
      }
      table.endRow();
    }
  }
}
