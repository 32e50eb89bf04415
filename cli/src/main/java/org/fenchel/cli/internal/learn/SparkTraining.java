package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Progress;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.CostPanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.cli.internal.plot.RegressionFigure;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.internal.RegressionSettings;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.internal.LinearSettings;

/** What {@code linear train} and {@code regress train} do with {@code --spark}. */
record SparkTraining(
    SparkOption spark, EngineOptions engine, SolveOptions solving, Console console) {
  private static final double GAP = 1e-6;

  private interface Solve<T> {
    Result<T> with(Options options) throws IOException;
  }

  int linear(LinearFlags flags, Path standard, boolean silent) throws IOException {
    spark.refuse(
        List.of("-v", "-C", "--hard-margin", "--lambda"), ", which trains one model of a type -s.");
    int type = flags.type().number();
    if (type == 3 || type == 4 || type == 13) {
      throw new IllegalArgumentException(
          "-s "
              + type
              + " does not go with --spark, which needs a loss with a gradient. Use -s "
              + (type == 13 ? 11 : 2)
              + ".");
    }
    if (type == 1 || type == 7 || type == 12) {
      spark.refuse(
          List.of("-e"),
          " under -s "
              + type
              + ", where it measures a dual solver. Use --tol, or -s "
              + (type == 1 ? 2 : type == 7 ? 0 : 11)
              + " for the same problem.");
    }
    Options options = solving.applyTo(engine.options(), console);
    Goal goal =
        flags.namesEpsilon()
            ? flags.goal(options)
            : new Goal(true, options.tolerance().orElse(GAP));
    options = goal.isGap() ? options : options.stopRule(StopRule.residual(goal.tolerance()));
    String model = spark.model(standard);
    try (ClusterTrainer trainer = spark.open(options, console)) {
      Path draft = output(trainer, model);
      LinearSettings problem = flags.describe(console);
      long rows = trainer.load(spark.data());
      Result<LinearModel> result =
          solve(given -> trainer.train(problem, given), options, goal, silent);
      if (ResultText.hasProduct(result)) {
        try (Outputs outputs = new Outputs(console)) {
          LiblinearModels.write(result.solution(), Encoding.NONE, outputs.create(draft).stream());
          if (solving.plot().isPresent()) {
            new Figure(
                    new CostPanel(result.history()), new ConvergencePanel(result.history(), goal))
                .write(outputs.create(solving.plot().get()));
          }
          outputs.commit();
        }
        trainer.publish(model, draft);
      }
      if (engine.json() || !silent) {
        LinearReports.training(result, rows, model).print(console, engine.json());
      }
      return ResultText.conclude(result, goal, "model", console);
    }
  }

  int regress(RegressOptions posing, Path standard) throws IOException {
    spark.refuse(List.of("--path", "--cv"), ", which fits one alpha.");
    RegressionSettings problem = posing.describe();
    check(problem);
    Options options = solving.applyTo(engine.options(), console);
    Goal goal = new Goal(problem.isPenalised(), options.tolerance().orElse(GAP));
    String model = spark.model(standard);
    try (ClusterTrainer trainer = spark.open(options, console)) {
      Path draft = output(trainer, model);
      trainer.load(spark.data());
      Result<NamedModel> result =
          solve(given -> trainer.train(problem, given), options, goal, false);
      NamedModel named = result.solution();
      if (ResultText.hasProduct(result)) {
        try (Outputs outputs = new Outputs(console)) {
          named.write(outputs.create(draft).stream());
          if (solving.plot().isPresent()) {
            RegressionFigure.of(named, null, result.history(), goal)
                .write(outputs.create(solving.plot().get()));
          }
          outputs.commit();
        }
        trainer.publish(model, draft);
      }
      RegressionReport.of(result.map(NamedModel::model), named, null, model, engine.json())
          .print(console, engine.json());
      return ResultText.conclude(result, goal, "model", console);
    }
  }

  private void check(RegressionSettings problem) {
    if (problem.penalty().type() == Penalty.Type.TV) {
      throw new IllegalArgumentException("--penalty tv does not go with --spark.");
    }
    Method method = problem.method();
    if (method != null && !(method instanceof Lbfgs) && !(method instanceof Fista)) {
      spark.refuse(List.of("--method"), " unless it is auto, lbfgs or fista.");
    }
    boolean lacksAlpha = problem.alpha().isEmpty() && problem.hasPenalty();
    if (problem.loss().type() == Loss.Type.HUBER
        && (problem.loss().delta().isEmpty() || lacksAlpha)) {
      throw new IllegalArgumentException(
          "With --spark, --loss huber needs --delta, and with a penalty --alpha.");
    }
  }

  private Path output(ClusterTrainer trainer, String model) throws IOException {
    Path draft = trainer.output(model, solving.plot(), spark.data());
    Outputs.check(List.of(Path.of(spark.data())), draft, solving.plot());
    return draft;
  }

  private <T> Result<T> solve(Solve<T> solve, Options options, Goal goal, boolean silent)
      throws IOException {
    console.interruption().beginSolve();
    try (Progress progress = new Progress(console, silent || engine.quiet(), goal)) {
      return solve.with(options.progress(progress));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(spark.data() + ": " + e.getMessage(), e);
    }
  }
}
