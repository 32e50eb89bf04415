package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.plot.BoundaryPanel;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.CostPanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Validation;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.ParameterSearch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code fenchel linear train}. */
@Command(
    name = "train",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Train a linear classifier or regressor.",
      "The flags, defaults and model file are LIBLINEAR's. Training stops by -e, unless --tol asks for a duality gap."
    },
    footer = "%nExample:%n  fenchel linear train -s 2 -B 1 examples/digits.train digits.model")
public final class LinearTrainCommand implements Action {
  @Mixin private TrainingFiles files = new TrainingFiles();

  @Option(names = "-q", order = 10, description = "Print no summary and no progress bar.")
  private boolean silent;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 32,
      description = "auto (default) chooses by the type and the data.")
  private String method = "auto";

  @Mixin private LinearFlags flags = new LinearFlags();
  @Mixin private TextbookOptions textbook = new TextbookOptions();
  @Mixin private DataOptions dataOptions = new DataOptions();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SparkOption spark = new SparkOption();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    return 32 * size.numbers();
  }

  @Override
  public int run(Console console) throws IOException {
    Path data = files.data();
    SolveRun run =
        new SolveRun(spark.isGiven() ? spark.data() : data.toString(), engine, solving, console)
            .silent(silent);
    flags.check(textbook.isRequested());
    if (textbook.isRequested()) {
      textbook.check(method);
    } else if (!method.equals("auto")) {
      throw new IllegalArgumentException(
          "--method " + method + " needs --hard-margin or --lambda. Otherwise the method is auto.");
    }
    if (spark.isGiven()) {
      return new SparkTraining(spark, run).linear(flags, files.model());
    }
    run.checkOutputs(dataOptions.inputs(data), writesModel() ? files.model() : null);
    TrainingData training = dataOptions.load(data, flags.type().isRegression(), run);
    if (textbook.isRequested()) {
      return textbook.train(
          training,
          method,
          run,
          plane -> file(LinearModel.of(plane), training),
          (result, report) ->
              report
                  .field("labels", result.solution().labels())
                  .field("model", ResultText.hasProduct(result) ? files.model().toString() : null));
    }
    Linear problem = flags.pose(training, console);
    return flags.writesModel() ? train(problem, training, run) : validate(problem, run);
  }

  @Override
  public boolean writesModel() {
    return flags.writesModel();
  }

  private int train(Linear problem, TrainingData training, SolveRun run) throws IOException {
    Goal goal = flags.goal(run.options());
    Result<LinearModel> result = run.solve(goal, problem::solve);
    run.write(
        result,
        file(result.solution(), training),
        () -> figure(result, training, goal, run.options()));
    Report report =
        LinearReports.training(
            result, training.dataset().samples().count(), files.model().toString());
    return run.conclude(result, goal, report, "model");
  }

  private int validate(Linear problem, SolveRun run) throws IOException {
    Goal goal = flags.goal(run.options());
    boolean regression = flags.type().isRegression();
    if (!flags.searches()) {
      Result<Validation> result =
          run.solve(goal, given -> problem.crossValidate(flags.folds(), given));
      Report report = LinearReports.validation(result, regression, silent);
      return run.concludeValidation(result, goal, report, "scores");
    }
    if (!flags.namesType()) {
      run.console().err().println("Solver not specified. Using -s 2");
    }
    Result<ParameterSearch> result = run.solve(goal, given -> problem.search(flags.folds(), given));
    Report report = LinearReports.search(result, flags.folds(), regression, silent);
    return run.concludeValidation(result, goal, report, "scores");
  }

  private SolveRun.Product file(LinearModel trained, TrainingData training) {
    return outputs ->
        LiblinearModels.write(trained, training.encoding(), outputs.create(files.model()).stream());
  }

  private Figure figure(
      Result<LinearModel> result, TrainingData training, Goal goal, Options options) {
    LinearModel trained = result.solution();
    Dataset points = training.dataset();
    BoundaryPanel boundary =
        trained.type().isRegression()
            ? BoundaryPanel.regression(points, new int[0], trained::predict, flags.tube(), options)
            : BoundaryPanel.classes(
                points,
                training.encoding()::nameOf,
                new int[0],
                trained::predict,
                samples -> margins(trained, samples),
                options);
    return new Figure(
        boundary, new CostPanel(result.history()), new ConvergencePanel(result.history(), goal));
  }

  /** Returns the lead of the first of two classes, whose margins are at ±1. */
  private static double[] margins(LinearModel trained, Samples samples) {
    double[][] values = trained.decisionValues(samples);
    double[] margins = new double[values.length];
    for (int i = 0; i < margins.length; i++) {
      margins[i] = values[i][0] - (trained.vectors() == 2 ? values[i][1] : 0);
    }
    return margins;
  }
}
