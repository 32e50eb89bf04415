package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.io.data.TrainingData;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Result;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.Validation;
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
      description =
          "working-set (default), newton-cg (with --landmarks), or a method of the textbook SVM.")
  private String method = "auto";

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    return flags.memory(size);
  }

  @Override
  public int run(Console console) throws IOException {
    Path data = files.data();
    Path target = files.model();
    SolveRun run = new SolveRun(data.toString(), engine, solving, console).silent(flags.silent());
    checkUsage();
    run.checkOutputs(flags.inputs(data), writesModel() ? target : null);
    TrainingData training = flags.load(data, run);
    if (textbook.isRequested()) {
      return trainTextbook(training, target, run);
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
    flags.adviseLandmarks(training, run);
    return folds == null ? train(problem, training, target, run) : validate(problem, folds, run);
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
      if (!method.equals("auto") && !method.equals(flags.method())) {
        throw new IllegalArgumentException(
            "There is no method '"
                + method
                + "' here. Use "
                + flags.method()
                + ". Others need --lambda or --hard-margin.");
      }
      return;
    }
    textbook.check(method);
    if (!flags.suitsTheTextbook() || cost != null || probabilities == 1 || folds != null) {
      throw new IllegalArgumentException(
          "The textbook SVM is linear, and takes none of -s, -t, -c, -w, -b, -v and --landmarks.");
    }
  }

  private int train(Svm problem, TrainingData training, Path target, SolveRun run)
      throws IOException {
    Result<SvmModel> result = run.solve(flags.goal(run.options()), problem::solve);
    Goal goal = flags.goal(run.options(), result);
    SvmOutput output = new SvmOutput(result.solution(), training, run.options());
    run.write(result, output.file(target), () -> output.figure(result, goal, flags));
    Report report =
        Report.of(result)
            .field("kkt_violation", result.residual())
            .line(ResultText.summary(result));
    return run.conclude(
        result, goal, output.describe(flags.describeRestriction(report, true), target), "model");
  }

  private int trainTextbook(TrainingData training, Path target, SolveRun run) throws IOException {
    Function<Hyperplane, SvmOutput> output =
        plane -> new SvmOutput(plane.toModel(), training, run.options());
    return textbook.train(
        training,
        method,
        run,
        plane -> output.apply(plane).file(target),
        (result, report) -> {
          if (ResultText.hasProduct(result)) {
            output
                .apply(result.solution())
                .describeClasses(report)
                .field("model", target.toString());
          }
        });
  }

  private int validate(Svm problem, int count, SolveRun run) throws IOException {
    Result<Validation> result =
        run.solve(flags.goal(run.options()), options -> problem.crossValidate(count, options));
    Report report = Report.of(result).field("kkt_violation", result.residual());
    if (!flags.silent()) {
      report.line(ResultText.howItRan(result));
    }
    flags.describeRestriction(report, false);
    ScoreReport.crossValidation(report, result.solution().scores(), flags.type().isRegression());
    return run.concludeValidation(result, flags.goal(run.options(), result), report, "score");
  }
}
