package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.Writes;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.io.data.TrainingData;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel svm tune}. */
@Command(
    name = "tune",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Find the best C and gamma by cross-validation over a grid.",
      "The other flags are those of 'svm train'. The plot is a heat map of the scores."
    },
    footer =
        "%nExample:%n  fenchel svm tune -c 1,10 -log2g -7,-1,2 examples/digits.train --plot grid.png")
public final class SvmTuneCommand implements Action {
  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  private Path data = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "MODEL",
      description = "If given, gets the model of the best cell, trained on all points.")
  @Writes
  private @Nullable Path model;

  @Mixin private SvmFlags flags = new SvmFlags();

  @Option(names = "-g", paramLabel = "G,G,...", order = 4, description = "The values of gamma.")
  private @Nullable String gammas;

  @Option(
      names = {"-log2g", "--log2g"},
      paramLabel = "B,E,S",
      order = 4,
      description = "Or powers of two, from B to E in steps of S. Default: -15,3,2.")
  private @Nullable String gammaRange;

  @Option(names = "-c", paramLabel = "C,C,...", order = 7, description = "The values of C.")
  private @Nullable String costs;

  @Option(
      names = {"-log2c", "--log2c"},
      paramLabel = "B,E,S",
      order = 8,
      description = "Or powers of two. Default: -5,15,2.")
  private @Nullable String costRange;

  @Option(
      names = "-b",
      paramLabel = "0|1",
      order = 14,
      description = "Train MODEL for probability estimates too. Default: 0.")
  private int probabilities;

  @Option(names = "-v", paramLabel = "FOLDS", order = 21, description = "Default: 5.")
  private int folds = 5;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 32,
      description = "working-set (default), or newton-cg with --landmarks.")
  private String method = "auto";

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    return flags.memory(size);
  }

  @Override
  public int run(Console console) throws IOException {
    SolveRun run = new SolveRun(data.toString(), engine, solving, console).silent(flags.silent());
    Options options = run.options();
    double[] c = GridAxis.of("c", costs, costRange, "-5,15,2");
    double[] g = GridAxis.of("g", gammas, gammaRange, "-15,3,2");
    checkUsage();
    run.checkOutputs(flags.inputs(data), model);
    TrainingData training = flags.load(data, run);
    flags.checkScorable(data, training);
    SvmKernel kernel = flags.kernel(0, training.dataset().samples());
    Svm problem = flags.pose(training, console).kernel(kernel).probabilities(probabilities == 1);
    flags.adviseLandmarks(training, run);
    Result<Tuning> result =
        run.solve(flags.goal(options), given -> problem.tune(c, g, folds, given));
    GridReport grid = new GridReport(result.solution(), flags.type(), kernel.hasGamma());
    Report report = Report.of(result).field("kkt_violation", result.residual());
    flags.describeRestriction(report, false);
    grid.addBest(flags.silent() ? report : grid.addTable(report.line(ResultText.howItRan(result))));
    boolean whole = result.status() == Status.CONVERGED || result.status() == Status.STALLED;
    int code = ExitCode.SUCCESS;
    if (model != null && whole) {
      Tuning.Cell best = result.solution().best();
      Svm chosen = problem.cost(best.cost()).kernel(kernel.withGamma(best.gamma()));
      Result<SvmModel> trained = run.solve(flags.goal(options), chosen::solve);
      SvmOutput output = new SvmOutput(trained.solution(), training, options);
      if (run.write(trained, output.file(model), () -> new Figure(grid.heatMap()))) {
        output.describe(report, model);
      }
      code = ResultText.conclude(trained, flags.goal(options, trained), "model", console);
    } else {
      run.writePlot(() -> new Figure(grid.heatMap()));
    }
    run.print(report);
    if (model != null && !whole) {
      console.warn(List.of("The search was cut short, so no model was trained."));
    }
    return Math.max(
        code, ResultText.conclude(result, flags.goal(options, result), "scores", console));
  }

  private void checkUsage() {
    flags.check();
    SvmFlags.checkChoice("-b", probabilities, 2);
    SolveOptions.checkMethod(method, flags.method());
    SvmFlags.checkFolds(folds);
  }
}
