package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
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
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.io.data.TrainingData;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.Validation;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.margin.Hyperplane;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code fenchel svm train}. */
@Command(
    name = "train",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Train a support vector machine.",
      "The flags, defaults and model file are svm-train's. Training stops by -e, unless --tol asks for a duality gap."
    },
    footer = "%nExample:%n  fenchel svm train -c 10 -g 0.1 examples/digits.train digits.model")
public final class SvmTrainCommand implements Action {
  @Mixin private TrainingFiles files = new TrainingFiles();

  @Mixin private SvmFlags flags = new SvmFlags();

  @Option(
      names = "-g",
      paramLabel = "GAMMA",
      order = 4,
      description = "Default: 1 / number of features.")
  private double gamma;

  @Option(
      names = "-c",
      paramLabel = "COST",
      order = 7,
      description = "The price C of an error, in types 0, 3 and 4. Default: 1.")
  private @Nullable Double cost;

  @Option(
      names = "-b",
      paramLabel = "0|1",
      order = 14,
      description = "Train for probability estimates too. Default: 0.")
  private int probabilities;

  @Option(
      names = "-v",
      paramLabel = "FOLDS",
      order = 21,
      description = "Cross-validate, and write no model.")
  private @Nullable Integer folds;

  @Mixin private TextbookOptions textbook = new TextbookOptions();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 32,
      description = "working-set (default), or a method of the textbook SVM.")
  private String method = "auto";

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    return flags.memory(size);
  }

  @Override
  public int run(Console console) throws IOException {
    Options options = solving.applyTo(engine.options(), console);
    Path data = files.data();
    Path target = files.model();
    checkUsage();
    Outputs.check(flags.inputs(data), writesModel() ? target : null, solving.plot());
    DataOptions.Loaded loaded = flags.load(data, options, console);
    TrainingData training = loaded.training();
    MonitoredSolve watched =
        new MonitoredSolve(data, loaded.options(), flags.silent() || engine.quiet(), console);
    if (textbook.isRequested()) {
      return trainTextbook(training, target, watched);
    }
    if (folds != null) {
      flags.checkScorable(data, training);
    }
    Svm problem =
        flags
            .pose(training, console)
            .kernel(flags.kernel(gamma, training.dataset().samples()))
            .cost(cost != null && flags.type().hasCost() ? cost : 1)
            .probabilities(probabilities == 1);
    return folds == null
        ? train(problem, training, target, watched)
        : validate(problem, folds, watched);
  }

  @Override
  public boolean writesModel() {
    return folds == null;
  }

  private void checkUsage() {
    flags.check();
    SvmFlags.checkChoice("-b", probabilities, 2);
    Arguments.nonNegative("-g", gamma);
    Arguments.positive("-c", cost != null && flags.type().hasCost() ? cost : 1);
    if (folds != null) {
      SvmFlags.checkFolds(folds);
    }
    if (probabilities == 1 && flags.type() == SvmType.ONE_CLASS) {
      throw new IllegalArgumentException("A one-class SVM has no probability estimates (-b 1).");
    }
    if (!textbook.isRequested()) {
      if (!method.equals("auto") && !method.equals(Decomposition.NAME)) {
        throw new IllegalArgumentException(
            "There is no method '"
                + method
                + "' here. Use working-set. Others need --lambda or --hard-margin.");
      }
      return;
    }
    textbook.check(method);
    if (!flags.suitsTheTextbook() || cost != null || probabilities == 1 || folds != null) {
      throw new IllegalArgumentException(
          "The textbook SVM is linear, and takes none of -s, -t, -c, -w, -b and -v.");
    }
  }

  private int train(Svm problem, TrainingData training, Path target, MonitoredSolve watched)
      throws IOException {
    Result<SvmModel> result = watched.solve(flags.goal(watched.options()), problem::solve);
    Goal goal = flags.goal(watched.options(), result);
    SvmOutput output = new SvmOutput(result.solution(), training, watched.options());
    if (ResultText.hasProduct(result)) {
      output.write(target, solving.plot(), () -> output.figure(result, goal), watched.console());
    }
    print(output.describe(summary(result), target), watched.console());
    return ResultText.conclude(result, goal, "model", watched.console());
  }

  private int trainTextbook(TrainingData training, Path target, MonitoredSolve watched)
      throws IOException {
    Dataset points = training.dataset();
    Goal goal = textbook.goal(method, watched.options());
    Result<Hyperplane> result =
        watched.solve(goal, options -> textbook.solve(points, method, options));
    Report report =
        TextbookOptions.describe(
            Report.of(result).line(ResultText.summary(result)), result, points);
    if (ResultText.hasProduct(result)) {
      SvmOutput output = new SvmOutput(result.solution().toModel(), training, watched.options());
      output.write(
          target,
          solving.plot(),
          () ->
              TextbookOptions.figure(
                  result, points, training.encoding()::nameOf, goal, watched.options()),
          watched.console());
      output.describeClasses(report).field("model", target.toString());
    }
    print(report, watched.console());
    return ResultText.conclude(result, goal, "model", watched.console());
  }

  private int validate(Svm problem, int count, MonitoredSolve watched) throws IOException {
    Result<Validation> result =
        watched.solve(
            flags.goal(watched.options()), options -> problem.crossValidate(count, options));
    Goal goal = flags.goal(watched.options(), result);
    if (solving.plot().isPresent()) {
      Figure figure = new Figure(new ConvergencePanel(result.history(), goal));
      Outputs.writeAlone(figure, solving.plot().get(), watched.console());
    }
    Report report = Report.of(result).field("kkt_violation", result.residual());
    if (!flags.silent()) {
      report.line(ResultText.howItRan(result));
    }
    ScoreReport.crossValidation(report, result.solution().scores(), flags.type().isRegression())
        .print(watched.console(), engine.json());
    return ResultText.conclude(result, goal, "score", watched.console());
  }

  private static Report summary(Result<?> result) {
    return Report.of(result)
        .field("kkt_violation", result.residual())
        .line(ResultText.summary(result));
  }

  private void print(Report report, Console console) throws IOException {
    if (engine.json() || !flags.silent()) {
      report.print(console, engine.json());
    }
  }
}
