package org.fenchel.cli.internal.program;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.Writes;
import org.fenchel.cli.internal.plot.PortfolioFigure;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.portfolio.PriceTable;
import org.fenchel.io.table.TableWriter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.portfolio.Allocation;
import org.fenchel.portfolio.Market;
import org.fenchel.portfolio.Portfolio;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel portfolio}. */
@Command(
    name = "portfolio",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Find the portfolio of least variance, and try it on returns that were held out.",
      "It minimises w'Cw over weights that add up to 1, in f64, to a duality gap of 1e-8."
    },
    footer =
        "%nExample:%n  fenchel portfolio examples/prices.csv --cap 0.2 --frontier 10 --plot risk.png")
public final class PortfolioCommand implements Action {
  private static final int DRAWN_POINTS = 40;

  @Parameters(
      index = "0",
      paramLabel = "PRICES",
      description = "A table with a date column and a column for each asset.")
  @Reads
  private Path prices = Path.of("");

  @Option(
      names = "--holdout",
      paramLabel = "DAYS",
      order = 20,
      description = "How many of the newest returns to keep out of the estimates. Default: 30.")
  private int holdout = 30;

  @Option(
      names = "--frontier",
      paramLabel = "POINTS",
      order = 21,
      description = "Also trace the efficient frontier at so many returns.")
  private @Nullable Integer points;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 22,
      description = "Write each asset's weight, as CSV.")
  @Writes
  private @Nullable Path weights;

  @Mixin private PortfolioFlags posing = new PortfolioFlags();
  @Mixin private PriceFlags reading = new PriceFlags();
  @Mixin private EngineOptions solver = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    long assets = reading.assetCount(size.columns());
    // The returns, and the covariance with its copies.
    return 48 * (size.numbers() + assets * assets);
  }

  @Override
  public int run(Console console) throws IOException {
    SolveRun run = new SolveRun(prices.toString(), solver, solving, console);
    check(console);
    run.checkOutputs(List.of(prices), weights);
    PriceTable table = PriceTable.read(prices, reading.options());
    console.warn(table.notes());
    Backtest test = split(table);
    console.interruption().beginSolve();
    run.startClock();
    Options options = run.options();
    Driver command = new Driver(options, StopRule.gap(1), 0);
    Deadline deadline = command.deadline();
    Market market;
    try {
      market =
          run.onInput(
              given ->
                  posing.shrink(Market.of(test.inSample(), given.cancellation(deadline::isDue))));
    } catch (CancellationException e) {
      return stopBeforeSolving(command, test, console);
    }
    Portfolio problem = posing.pose(market, test.year());
    Goal goal = new Goal(true, options.tolerance().orElse(1e-8));
    Result<Allocation> result = run.solve(goal, problem::solve);
    PortfolioReport report = new PortfolioReport(result, posing.strategy(), problem, market, test);
    if (result.status() == Status.INFEASIBLE) {
      run.print(report.infeasible());
      console.warn(result.warnings());
      console.err().println("fenchel: " + report.impossibility());
      return ExitCode.NO_SOLUTION;
    }

    long spent = result.iterations();
    Result<List<Allocation>> frontier = null;
    if (points != null) {
      frontier = trace(problem, points, rest(options, spent), goal, run);
      spent += frontier.iterations();
    }
    // Lines between a few points would cut the curve's corners, so the plot has enough of its own.
    Result<List<Allocation>> drawn =
        run.plot().isPresent() && (points == null || points < DRAWN_POINTS)
            ? trace(problem, DRAWN_POINTS, rest(options, spent), goal, run)
            : frontier;
    run.write(
        outputs -> {
          if (weights != null) {
            write(result.solution(), outputs.create(weights));
          }
        },
        () ->
            PortfolioFigure.of(
                result, Objects.requireNonNull(drawn).solution(), market, test, goal));
    int exit = run.conclude(result, goal, report.solved(frontier), "weights");
    return frontier == null || frontier.status() == Status.CONVERGED
        ? exit
        : ExitCode.STOPPED_EARLY;
  }

  private Result<List<Allocation>> trace(
      Portfolio problem, int count, Options options, Goal goal, SolveRun run) throws IOException {
    Result<List<Allocation>> frontier =
        run.withProgress(options, goal, "point", given -> problem.frontier(count, given));
    if (frontier.status() != Status.CONVERGED) {
      run.console().warn(List.of(shortfall(frontier)));
    }
    return frontier;
  }

  private void check(Console console) {
    console.warn(posing.check());
    Arguments.nonNegative("--holdout", holdout);
    if (points != null && points < 2) {
      throw new IllegalArgumentException("--frontier needs at least 2 points, not " + points + ".");
    }
  }

  private Backtest split(PriceTable table) throws InputException {
    int periods = table.returns().periods();
    if (periods - holdout < 2) {
      throw new InputException(
          prices,
          periods < 2
              ? "there is only 1 return, and a covariance needs at least 2."
              : "there are "
                  + periods
                  + " returns, and holding out "
                  + holdout
                  + " leaves fewer than the 2 that a covariance needs. Give a --holdout of at most "
                  + (periods - 2)
                  + ", or 0 for none.");
    }
    return new Backtest(table, holdout, reading.periodsPerYear(table));
  }

  /** The limits are those of the whole command, so each solve gets what is left of them. */
  private static Options rest(Options options, long iterations) {
    return options.maxIterations().isPresent()
        ? options.maxIterations(options.maxIterations().getAsLong() - iterations)
        : options;
  }

  /** Without a covariance there are no weights to report. */
  private int stopBeforeSolving(Driver command, Backtest test, Console console) {
    Outcome outcome = command.stopped(Measurement.of(Double.NaN));
    Result<Backtest> result =
        command.solve(
            Workload.SMALL,
            workspace -> command.result(test, outcome, "covariance", workspace, Precision.F64));
    PortfolioReport.fields(result, posing.strategy(), test).print(console, solver.json());
    console
        .err()
        .println(
            "fenchel: "
                + ResultText.cause(result)
                + " before the covariance was computed, so nothing was written.");
    return ExitCode.of(result.status());
  }

  private static String shortfall(Result<List<Allocation>> frontier) {
    double worst = 0;
    for (Allocation point : frontier.solution()) {
      worst = Math.max(worst, point.gap().orElse(0));
    }
    return "The frontier of "
        + frontier.solution().size()
        + " points ended as "
        + frontier.status()
        + ", with gaps of up to "
        + Numbers.brief(worst, 2)
        + ".";
  }

  private static void write(Allocation allocation, OutputFile file) throws IOException {
    TableWriter csv = new TableWriter(file.stream()).row(List.of("asset", "weight"));
    double[] w = allocation.weights();
    for (int i = 0; i < w.length; i++) {
      csv.text(allocation.assets().get(i)).number(w[i]).endRow();
    }
    csv.flush();
  }
}
