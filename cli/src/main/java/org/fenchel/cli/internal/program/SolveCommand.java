package org.fenchel.cli.internal.program;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.Writes;
import org.fenchel.cli.internal.plot.ProgramFigure;
import org.fenchel.io.mps.MpsFiles;
import org.fenchel.io.mps.MpsForm;
import org.fenchel.io.mps.MpsOptions;
import org.fenchel.io.mps.MpsProgram;
import org.fenchel.io.mps.SolutionFiles;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.ProgramResult;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel solve}. */
@Command(
    name = "solve",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Solve a linear or convex quadratic program from an MPS or QPS file.",
      "It works in f64, to a gap and residuals of 1e-8, or with pdhg of 1e-4."
    },
    footer = "%nExample:%n  fenchel solve examples/transport.mps --solution plan.csv")
public final class SolveCommand implements Action {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "MPS or QPS, in fixed or free form. It may be gzipped.")
  @Reads
  private Path file = Path.of("");

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 1,
      description =
          "auto (default), interior, pdhg for very large programs, or simplex for a vertex.")
  private ProgramMethod method = ProgramMethod.AUTO;

  @Option(
      names = "--solution",
      paramLabel = "FILE",
      order = 2,
      description =
          "Write values, reduced costs, activities and duals by name, or the proof that there is no optimum."
              + " It is JSON, unless the name ends in .csv.")
  @Writes
  private @Nullable Path solution;

  @Option(names = "--relax", order = 3, description = "Take integer variables as continuous.")
  private boolean relax;

  @Option(names = "--maximize", order = 4, description = "Maximise, whatever the file says.")
  private boolean maximize;

  @Option(
      names = "--form",
      paramLabel = "fixed|free",
      order = 5,
      description = "How lines are cut into fields. Default: told by the content.")
  private MpsForm form = MpsForm.AUTO;

  @Mixin private EngineOptions solver = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  /** The fill of a factorisation is not known before the file is read, so this allows for some. */
  @Override
  public long memory(InputEstimate size) {
    return 160 * size.numbers();
  }

  @Override
  public int run(Console console) throws IOException {
    SolveRun run = new SolveRun(file.toString(), solver, solving, console);
    run.checkOutputs(List.of(file), solution);
    MpsProgram read =
        MpsFiles.read(file, MpsOptions.defaults().form(form).relax(relax).maximize(maximize));
    console.warn(read.warnings());
    Program program = read.program();

    Goal goal = new Goal(false, tolerance(run.options(), method.toString()));
    ProgramResult result = run.solve(goal, options -> program.solve(method, shown(options)));
    double tolerance = tolerance(run.options(), result.method());
    // The proof that there is no optimum is written too.
    if (result.status() != Status.DIVERGED) {
      run.write(
          outputs -> {
            if (solution != null) {
              SolutionFiles.write(program, result, outputs.create(solution));
            }
          },
          () -> {
            List<Checkpoint> history =
                result.history().stream()
                    .map(check -> ShownCheck.inPlot(check, tolerance))
                    .toList();
            return ProgramFigure.of(program, result, history, tolerance);
          });
    }
    ProgramReport report = new ProgramReport(read, result, solution);
    run.print(solver.json() ? report.fields() : report.lines());
    return report.conclude(tolerance, console);
  }

  private static Options shown(Options options) {
    Consumer<Checkpoint> bar = options.progress().orElseThrow();
    return options.progress(check -> bar.accept(ShownCheck.inProgress(check)));
  }

  private static double tolerance(Options options, String method) {
    return options.tolerance().orElse(method.contains("pdhg") ? 1e-4 : 1e-8);
  }
}
