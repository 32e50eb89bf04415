package org.fenchel.cli.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.fenchel.io.InputException;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.io.libsvm.LibsvmPredictions;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Predictor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Classify points with a model of Fenchel's or LIBSVM's.",
      "The data is read in batches, so it may be of any length."
    },
    footer = "%nExample:%n  fenchel svm predict examples/digits.test digits.model digits.out")
final class SvmPredictCommand implements Commands.Action {
  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "Points in LIBSVM's format, gzipped or not.")
  private Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "MODEL", description = "A model file.")
  private Path model = Path.of("");

  @Parameters(index = "2", paramLabel = "OUT", description = "Gets one predicted label per line.")
  private Path output = Path.of("");

  @Option(names = "-q", order = 1, description = "Do not print the accuracy.")
  private boolean silent;

  @Option(names = "-b", hidden = true)
  private int probabilities;

  @Mixin private EngineOptions engine = new EngineOptions();

  private long points;
  private long correct;
  private long nanos;

  @Override
  public int run(Console console) throws IOException {
    if (probabilities != 0) {
      throw new IllegalArgumentException("Estimating probabilities (-b 1) is not supported.");
    }
    Options options = engine.options();
    Outputs.check(List.of(data, model), output, Optional.empty());
    Report report = new Report();
    try (LibsvmData batches = LibsvmData.open(data, options.threads());
        Predictor predictor = LibsvmModels.read(model, options.threads()).predictor(options);
        Outputs outputs = new Outputs(console)) {
      OutputStream predictions = outputs.create(output).stream();
      for (Optional<Dataset> batch = batches.next(); batch.isPresent(); batch = batches.next()) {
        LibsvmPredictions.write(classify(batch.get(), predictor), predictions);
      }
      outputs.commit();
      console.warn(predictor.warnings());
      report
          .field("accuracy", (double) correct / points)
          .field("correct", correct)
          .field("points", points)
          .field("predict_seconds", nanos / 1e9)
          .field("backend", predictor.backend().toString())
          .field("precision", predictor.precision().toString());
    }
    if (!silent) {
      // Scripts written for svm-predict parse this line.
      report.line(
          "Accuracy = "
              + Numbers.brief(100.0 * correct / points, 6)
              + "% ("
              + correct
              + "/"
              + points
              + ") (classification)");
    }
    report.print(console, engine.json());
    return ExitCode.SUCCESS;
  }

  private double[] classify(Dataset batch, Predictor predictor) throws InputException {
    long start = System.nanoTime();
    double[] predicted;
    try {
      predicted = predictor.predict(batch.samples());
    } catch (IllegalArgumentException e) {
      throw new InputException(
          data,
          (points == 0 ? "" : "counting after the first " + points + " points: ") + e.getMessage());
    }
    nanos += System.nanoTime() - start;
    double[] labels = batch.labels();
    for (int i = 0; i < labels.length; i++) {
      correct += predicted[i] == labels[i] ? 1 : 0;
    }
    points += labels.length;
    return predicted;
  }
}
