package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.MonitoredSolve;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.plot.BoundaryPanel;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.CostPanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Encoding;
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
import org.fenchel.svm.margin.Hyperplane;
import org.jspecify.annotations.Nullable;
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
    Options options = solving.applyTo(engine.options(), console);
    flags.check(textbook.isRequested());
    if (textbook.isRequested()) {
      textbook.check(method);
    } else if (!method.equals("auto")) {
      throw new IllegalArgumentException(
          "--method " + method + " needs --hard-margin or --lambda. Otherwise the method is auto.");
    }
    if (spark.isGiven()) {
      return new SparkTraining(spark, engine, solving, console)
          .linear(flags, files.model(), silent);
    }
    Path data = files.data();
    Outputs.check(dataOptions.inputs(data), writesModel() ? files.model() : null, solving.plot());
    DataOptions.Loaded loaded =
        dataOptions.load(data, flags.type().isRegression(), options, console);
    TrainingData training = loaded.training();
    options = loaded.options();
    if (textbook.isRequested()) {
      return trainTextbook(training, options, console);
    }
    Linear problem = flags.pose(training, console);
    return flags.writesModel()
        ? train(problem, training, options, console)
        : validate(problem, options, console);
  }

  @Override
  public boolean writesModel() {
    return flags.writesModel();
  }

  private <T> Result<T> solve(
      Function<Options, Result<T>> solver, Options options, Goal goal, Console console)
      throws InputException {
    return new MonitoredSolve(files.data(), options, silent || engine.quiet(), console)
        .solve(goal, solver);
  }

  private int train(Linear problem, TrainingData training, Options options, Console console)
      throws IOException {
    Goal goal = flags.goal(options);
    Result<LinearModel> result = solve(problem::solve, options, goal, console);
    if (ResultText.hasProduct(result)) {
      Figure figure = solving.plot().isPresent() ? figure(result, training, goal, options) : null;
      write(result.solution(), training.encoding(), figure, console);
    }
    if (engine.json() || !silent) {
      LinearReports.training(result, training.dataset().samples().count(), files.model().toString())
          .print(console, engine.json());
    }
    return ResultText.conclude(result, goal, "model", console);
  }

  private int validate(Linear problem, Options options, Console console) throws IOException {
    Goal goal = flags.goal(options);
    boolean regression = flags.type().isRegression();
    Result<?> result;
    Report report;
    if (flags.searches()) {
      if (!flags.namesType()) {
        console.err().println("Solver not specified. Using -s 2");
      }
      Result<ParameterSearch> search =
          solve(given -> problem.search(flags.folds(), given), options, goal, console);
      report = LinearReports.search(search, flags.folds(), regression, silent);
      result = search;
    } else {
      Result<Validation> validation =
          solve(given -> problem.crossValidate(flags.folds(), given), options, goal, console);
      report = LinearReports.validation(validation, regression, silent);
      result = validation;
    }
    if (solving.plot().isPresent()) {
      Outputs.writeAlone(
          new Figure(new ConvergencePanel(result.history(), goal)), solving.plot().get(), console);
    }
    report.print(console, engine.json());
    return ResultText.conclude(result, goal, "scores", console);
  }

  private int trainTextbook(TrainingData training, Options options, Console console)
      throws IOException {
    Goal goal = textbook.goal(method, options);
    Dataset points = training.dataset();
    Result<Hyperplane> result =
        solve(given -> textbook.solve(points, method, given), options, goal, console);
    boolean solved = ResultText.hasProduct(result);
    if (solved) {
      Figure figure =
          solving.plot().isPresent()
              ? TextbookOptions.figure(result, points, training.encoding()::nameOf, goal, options)
              : null;
      write(LinearModel.of(result.solution()), training.encoding(), figure, console);
    }
    if (engine.json() || !silent) {
      Report report = Report.of(result).line(ResultText.summary(result));
      TextbookOptions.describe(report, result, points)
          .field("labels", result.solution().labels())
          .field("model", solved ? files.model().toString() : null)
          .print(console, engine.json());
    }
    return ResultText.conclude(result, goal, "model", console);
  }

  private void write(
      LinearModel trained, Encoding encoding, @Nullable Figure figure, Console console)
      throws IOException {
    try (Outputs outputs = new Outputs(console)) {
      LiblinearModels.write(trained, encoding, outputs.create(files.model()).stream());
      if (figure != null) {
        figure.write(outputs.create(solving.plot().orElseThrow()));
      }
      outputs.commit();
    }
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
