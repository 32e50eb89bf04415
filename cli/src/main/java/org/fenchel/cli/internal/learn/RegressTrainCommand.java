package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.Writes;
import org.fenchel.cli.internal.plot.RegressionFigure;
import org.fenchel.io.InputException;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.io.regression.RegressionData;
import org.fenchel.kernel.Precision;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel regress train}. */
@Command(
    name = "train",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Fit a linear model: least squares, ridge, lasso, elastic net or total variation.",
      "It minimises the mean loss plus alpha times the penalty, in f64, to a duality gap of 1e-6."
    },
    footer = "%nExample:%n  fenchel regress train examples/houses.csv houses.json --target price")
public final class RegressTrainCommand implements Action {
  private static final int LISTED_CLASSES = 4;

  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  private Path data = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "MODEL",
      description = "Default: DATA's name plus .model.json, in the working directory.")
  @Writes(modelSuffix = ".model.json")
  private @Nullable Path model;

  @Mixin private RegressOptions posing = new RegressOptions();
  @Mixin private DataFlags reading = new DataFlags();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SparkOption spark = new SparkOption();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    // Without a penalty, the data is factorised.
    return (posing.isPenalised() ? 48 : 88) * size.numbers();
  }

  @Override
  public int run(Console console) throws IOException {
    SolveRun run =
        new SolveRun(spark.isGiven() ? spark.data() : data.toString(), engine, solving, console);
    Options options = run.options();
    Path target = model != null ? model : Path.of(data.getFileName() + ".model.json");
    posing.check();
    if (spark.isGiven()) {
      return new SparkTraining(spark, run).regress(posing, target, engine.json());
    }
    run.checkOutputs(reading.inputs(data), target);
    boolean logistic = posing.loss().equals(Loss.logistic());
    TrainingData training = reading.describe(data, !logistic).targetLast().read(options.threads());
    console.warn(training.warnings());
    RegressionData rows = RegressionData.of(training);
    if (logistic) {
      checkClasses(rows.classes());
    }

    boolean single = options.precision().equals(Optional.of(Precision.F32));
    Goal goal = new Goal(true, options.tolerance().orElse(single ? 1e-4 : 1e-6));
    Fit fit =
        run.onInput(given -> run.withProgress(given, goal, "fit", watched -> fit(rows, watched)));
    Result<RegressionModel> result = fit.chosen();
    RegressionPath path = fit.path();
    if (path != null && path.folds() > 0 && path.size() > 1 && path.chosen() == path.size() - 1) {
      console.warn(List.of("The last alpha did best. A smaller --path-ratio may do better."));
    }
    Goal reached = new Goal(result.gap().isPresent(), goal.tolerance());
    NamedModel named = rows.name(result.solution());
    run.write(
        result,
        outputs -> named.write(outputs.create(target).stream()),
        () -> RegressionFigure.of(named, path, result.history(), reached));
    Report report = RegressionReport.of(result, named, path, target.toString(), engine.json());
    return run.conclude(result, reached, report, "model");
  }

  /** The model to keep, and the path that it is from, if any. */
  private record Fit(Result<RegressionModel> chosen, @Nullable RegressionPath path) {}

  private Fit fit(RegressionData rows, Options options) {
    Regression problem = posing.applyTo(rows.problem());
    if (posing.asksForOneFit()) {
      return new Fit(problem.solve(options), null);
    }
    Result<RegressionPath> all = posing.solvePath(problem, options);
    return new Fit(all.map(fits -> fits.model(fits.chosen())), all.solution());
  }

  private void checkClasses(List<String> classes) throws InputException {
    if (classes.size() == 2) {
      return;
    }
    StringJoiner listed =
        new StringJoiner(", ", " (", classes.size() > LISTED_CLASSES ? " and more)" : ")");
    for (String name : classes.subList(0, Math.min(LISTED_CLASSES, classes.size()))) {
      listed.add(Quoted.of(name));
    }
    throw new InputException(
        data,
        "the logistic loss needs a target with two values, but it has "
            + classes.size()
            + listed
            + ". Choose the column with --target, or two classes with --classes.");
  }
}
