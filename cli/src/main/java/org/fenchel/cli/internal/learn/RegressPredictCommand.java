package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Batches;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.io.table.TableWriter;
import org.fenchel.solver.Options;
import org.fenchel.svm.Samples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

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
public final class RegressPredictCommand extends PredictCommand<RegressPredictCommand.Loaded> {
  @Option(
      names = "--probabilities",
      order = 1,
      description = "For a logistic model, write a table with each class's probability too.")
  private boolean probabilities;

  record Loaded(NamedModel model, Encoding encoding) implements LoadedModel {
    @Override
    public boolean isRegression() {
      return model.classes().isEmpty();
    }
  }

  private boolean unknownFeatures;

  @Override
  Loaded load(Path file, Options options) throws IOException {
    NamedModel named = NamedModel.read(file);
    return new Loaded(named, named.encoding());
  }

  @Override
  void check(Loaded loaded) throws InputException {
    if (probabilities && loaded.isRegression()) {
      throw new InputException(model, "only a logistic model has probabilities.");
    }
  }

  @Override
  BatchWriter start(Loaded loaded, OutputStream out) throws IOException {
    List<String> classes = loaded.model().classes();
    TableWriter table = new TableWriter(out);
    if (probabilities) {
      table.row(List.of("class", "P(" + classes.get(0) + ")", "P(" + classes.get(1) + ")"));
    }
    return batch -> predict(loaded.model(), batch.samples(), table);
  }

  private double[] predict(NamedModel named, Samples samples, TableWriter table)
      throws IOException {
    unknownFeatures |= named.lacksFeaturesOf(samples);
    double[] predicted = named.predict(samples);
    for (int i = 0; i < predicted.length; i++) {
      double z = predicted[i];
      if (!Double.isFinite(z)) {
        throw new InputException(
            data, "the prediction for row " + (points + i + 1) + " overflows.");
      }
      if (named.classes().isEmpty()) {
        table.number(z);
      } else {
        int likelier = z > 0 ? 1 : 0;
        predicted[i] = likelier;
        table.text(named.classes().get(likelier));
      }
      if (probabilities) {
        table.number(1 / (1 + Math.exp(z))).number(1 / (1 + Math.exp(-z)));
      }
      table.endRow();
    }
    table.flush();
    return predicted;
  }

  @Override
  Report report(Loaded loaded, Batches batches, Console console) {
    if (unknownFeatures) {
      console.warn(
          List.of(
              "Some features have no coefficient and count for nothing. Do the indices start where those of the training data did?"));
    }
    if (unknownLabels > 0) {
      console.warn(List.of(unknownLabels + " of the targets are neither of the model's classes."));
    }
    double mean =
        !labelled
            ? Double.NaN
            : loaded.isRegression() ? scores.meanSquaredError() : scores.accuracy();
    String verdict =
        loaded.isRegression()
            ? " Mean squared error " + Numbers.brief(mean, 6)
            : " Accuracy " + Numbers.brief(100 * mean, 6) + "%";
    return new Report()
        .field("rows", points)
        .field(loaded.isRegression() ? "mse" : "accuracy", mean)
        .line(
            output
                + ": "
                + points
                + (points == 1 ? " prediction." : " predictions.")
                + (labelled ? verdict + "." : ""));
  }
}
