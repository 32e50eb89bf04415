package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveRun;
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
record SparkTraining(SparkOption spark, SolveRun run) {
  private static final double GAP = 1e-6;

  int linear(LinearFlags flags, Path standard) throws IOException {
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
    Options options = run.options();
    Goal goal =
        flags.namesEpsilon()
            ? flags.goal(options)
            : new Goal(true, options.tolerance().orElse(GAP));
    String model = spark.model(standard);
    try (ClusterTrainer trainer = spark.open(options, run.console())) {
      Path draft = output(trainer, model);
      LinearSettings problem = flags.describe(run.console());
      long rows = trainer.load(spark.data());
      Result<LinearModel> result =
          run.solve(
              goal,
              given ->
                  trainer.train(
                      problem,
                      goal.isGap() ? given : given.stopRule(StopRule.residual(goal.tolerance()))));
      if (run.write(
          result,
          outputs ->
              LiblinearModels.write(
                  result.solution(), Encoding.NONE, outputs.create(draft).stream()),
          () ->
              new Figure(
                  new CostPanel(result.history()), new ConvergencePanel(result.history(), goal)))) {
        trainer.publish(model, draft);
      }
      return run.conclude(result, goal, LinearReports.training(result, rows, model), "model");
    }
  }

  int regress(RegressOptions posing, Path standard, boolean json) throws IOException {
    spark.refuse(List.of("--path", "--cv"), ", which fits one alpha.");
    RegressionSettings problem = posing.describe();
    check(problem);
    Options options = run.options();
    Goal goal = new Goal(problem.isPenalised(), options.tolerance().orElse(GAP));
    String model = spark.model(standard);
    try (ClusterTrainer trainer = spark.open(options, run.console())) {
      Path draft = output(trainer, model);
      trainer.load(spark.data());
      Result<NamedModel> result = run.solve(goal, given -> trainer.train(problem, given));
      NamedModel named = result.solution();
      if (run.write(
          result,
          outputs -> named.write(outputs.create(draft).stream()),
          () -> RegressionFigure.of(named, null, result.history(), goal))) {
        trainer.publish(model, draft);
      }
      Report report = RegressionReport.of(result.map(NamedModel::model), named, null, model, json);
      return run.conclude(result, goal, report, "model");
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
    Path draft = trainer.output(model, run.plot(), spark.data());
    run.checkOutputs(List.of(Path.of(spark.data())), draft);
    return draft;
  }
}
