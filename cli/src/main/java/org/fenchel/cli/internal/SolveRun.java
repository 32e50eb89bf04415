package org.fenchel.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/**
 * The steps of every command that solves a problem. The command calls them in this order, and adds
 * only its own reading, problem, files and report:
 *
 * <ol>
 *   <li>{@link #checkOutputs}, before anything is read;
 *   <li>{@link #solve}, with a progress bar, and Ctrl-C winding the work up;
 *   <li>{@link #write}, which puts the files and the plot in place together;
 *   <li>{@link #conclude}, which prints the report and returns the exit code.
 * </ol>
 */
public final class SolveRun {
  private final String input;
  private final EngineOptions engine;
  private final Optional<Path> plot;
  private final Console console;
  private Options options;
  private boolean silent;
  private @Nullable String advice;

  /** A call of the library with the options that it is given. */
  public interface LibraryCall<T> {
    T with(Options options) throws IOException;
  }

  /** Writes a command's own files. */
  public interface Product {
    void writeTo(Outputs outputs) throws IOException;
  }

  /** Takes the name of the file that is blamed if the library refuses the problem. */
  public SolveRun(String input, EngineOptions engine, SolveOptions solving, Console console) {
    this.input = input;
    this.engine = engine;
    this.console = console;
    plot = solving.plot();
    options = solving.applyTo(engine.options(), console);
  }

  /** Applies LIBSVM's {@code -q}, which hides the progress bar and the summary of a training. */
  public SolveRun silent(boolean enabled) {
    silent = enabled;
    return this;
  }

  /** Sets a warning for the next solve to show at once, if it is heading for many minutes. */
  public void adviseIfLong(String sentences) {
    advice = sentences;
  }

  public Options options() {
    return options;
  }

  public Console console() {
    return console;
  }

  public Optional<Path> plot() {
    return plot;
  }

  /** Counts the time limit from now, so that the preparation and all solves share it. */
  public void startClock() {
    options = options.startClock();
  }

  /**
   * Marks the end of reading. From here on Ctrl-C winds the work up, and the time limit of the
   * options that it returns counts.
   */
  public Options beginSolve() {
    console.interruption().beginSolve();
    return options.startClock();
  }

  /** Refuses an output or a plot that cannot be written, or that would replace an input. */
  public void checkOutputs(List<Path> inputs, @Nullable Path output) throws IOException {
    Outputs.check(inputs, output, plot);
  }

  /** Calls the library, and puts the input's name before what it complains of. */
  public <T> T onInput(LibraryCall<T> call) throws IOException {
    try {
      return call.with(options);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(input + ": " + e.getMessage(), e);
    }
  }

  /** Solves {@linkplain #onInput on the input}, with a progress bar. */
  public <T> T solve(Goal goal, LibraryCall<T> solve) throws IOException {
    return onInput(given -> withProgress(given, goal, "problem", solve));
  }

  /**
   * Solves with a progress bar, and leaves the library's complaints as they are.
   *
   * @param partName the word for one of the solve's parts
   */
  public <T> T withProgress(Options given, Goal goal, String partName, LibraryCall<T> solve)
      throws IOException {
    console.interruption().beginSolve();
    try (Progress progress = new Progress(console, silent || engine.quiet(), goal, partName)) {
      if (advice != null) {
        progress.adviseIfLong(advice);
        advice = null;
      }
      return solve.with(given.progress(progress));
    }
  }

  /** Starts the progress bar of a job in tiles. */
  public TileProgress tileProgress() {
    return new TileProgress(new TerminalBar(console, silent || engine.quiet()), System::nanoTime);
  }

  /** Writes the product and any plot, if the solve reached a point, and returns whether it did. */
  public boolean write(Result<?> result, Product product, Supplier<Figure> figure)
      throws IOException {
    boolean reached = ResultText.hasProduct(result);
    if (reached) {
      write(product, figure);
    }
    return reached;
  }

  /** Writes the product and any plot, however the solve ended. */
  public void write(Product product, Supplier<Figure> figure) throws IOException {
    try (Outputs outputs = new Outputs(console)) {
      product.writeTo(outputs);
      if (plot.isPresent()) {
        figure.get().write(outputs.create(plot.get()));
      }
      outputs.commit();
    }
  }

  /** Writes the plot, if one was asked for, of a command that writes nothing else. */
  public void writePlot(Supplier<Figure> figure) throws IOException {
    if (plot.isPresent()) {
      write(outputs -> {}, figure);
    }
  }

  /** Prints a report as lines or as JSON, even under {@code -q}. */
  public void print(Report report) {
    report.print(console, engine.json());
  }

  /**
   * Prints the report, the warnings, and why the solve fell short if it did. Returns the exit code.
   *
   * @param product the word for what was written
   */
  public int conclude(Result<?> result, Goal goal, Report report, String product) {
    if (engine.json() || !silent) {
      print(report);
    }
    return ResultText.conclude(result, goal, product, console);
  }

  /** Ends a cross-validation, whose scores are printed even under {@code -q}. */
  public int concludeValidation(Result<?> result, Goal goal, Report scores, String product)
      throws IOException {
    writePlot(() -> new Figure(new ConvergencePanel(result.history(), goal)));
    print(scores);
    return ResultText.conclude(result, goal, product, console);
  }
}
