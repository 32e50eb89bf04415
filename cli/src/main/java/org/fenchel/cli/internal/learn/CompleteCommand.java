package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.TableFlags;
import org.fenchel.cli.internal.Writes;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.cli.internal.plot.SpectrumPanel;
import org.fenchel.io.InputException;
import org.fenchel.io.completion.Pairs;
import org.fenchel.io.completion.Ratings;
import org.fenchel.io.table.Table;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel complete}. */
@Command(
    name = "complete",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Fill in a matrix of low rank from some of its entries.",
      "Minimises half the squared error on the known entries plus lambda times the nuclear norm."
    },
    footer =
        "%nExample:%n  fenchel complete examples/ratings.csv predicted.csv --center --holdout 0.1")
public final class CompleteCommand implements Action {
  private static final String METHOD = "als";

  /** The most pairs that are written unasked. */
  private static final long MOST_PAIRS = 5_000_000;

  @Parameters(
      index = "0",
      paramLabel = "RATINGS",
      description = "A table of row, column, value. Ids may be any text.")
  @Reads
  private Path input = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description =
          "The predictions, as CSV: for --pairs, else for the rows of RATINGS without a value, else for --test or --holdout, else for the whole matrix.")
  @Writes
  private Path output = Path.of("");

  @Option(
      names = "--lambda",
      paramLabel = "L",
      order = 1,
      description =
          "The weight of the nuclear norm. Default: what best predicts a tenth of the entries from the rest.")
  private @Nullable Double lambda;

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 2,
      description = "Fit factors of at most this rank. There is then no gap.")
  private @Nullable Integer rank;

  @Option(
      names = "--center",
      order = 3,
      description = "Fit the values less their mean, which suits ratings.")
  private boolean center;

  @Option(
      names = "--pairs",
      paramLabel = "FILE",
      order = 4,
      description = "A table of row, column: the pairs to predict.")
  @Reads
  private @Nullable Path pairsFile;

  @Option(
      names = "--test",
      paramLabel = "FILE",
      order = 5,
      description = "Report the RMSE on this table of triples.")
  @Reads
  private @Nullable Path testFile;

  @Option(
      names = "--holdout",
      paramLabel = "FRACTION",
      order = 6,
      description = "Leave this share out of the fit, and report the RMSE on it.")
  private @Nullable Double holdout;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 7,
      description = "Decides what is held out. Default: 0.")
  private long seed;

  @Option(
      names = "--factors",
      paramLabel = "FILE",
      order = 8,
      description = "Also write the factors, as CSV.")
  @Writes
  private @Nullable Path factorsFile;

  @Option(
      names = "--columns",
      paramLabel = "ROW,COLUMN,VALUE",
      order = 9,
      description = "The columns of RATINGS, by name or number. Default: the first three.")
  private @Nullable String columns;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 10,
      description = "als (default): alternating least squares.")
  private String method = METHOD;

  @Mixin private TableFlags tables = new TableFlags();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public long memory(InputEstimate size) {
    return 80 * size.numbers();
  }

  @Override
  public int run(Console console) throws IOException {
    SolveRun run = new SolveRun(input.toString(), engine, solving, console);
    Options options = run.options();
    checkUsage(run);
    Ratings ratings = readRatings();
    warn(console, input, ratings.notes());
    Entries known = ratings.known();
    Entries heldOut = null;
    Pairs asked = null;
    if (holdout != null) {
      Entries.Split split = known.split(holdout, seed);
      known = split.kept();
      heldOut = split.heldOut();
      asked = Pairs.of(heldOut);
    } else if (testFile != null) {
      Ratings test = ratings.alike(Table.read(testFile, tables.options()));
      warn(console, testFile, test.notes());
      heldOut = test.known();
      asked = test.all();
    }
    Pairs pairs = pairsToPredict(ratings, asked, console);

    Goal goal =
        new Goal(
            rank == null,
            options
                .tolerance()
                .orElse(rank == null ? Completion.DEFAULT_GAP : Completion.DEFAULT_RESIDUAL));
    Result<CompletedMatrix> result =
        run.withProgress(options, goal, "problem", problem(known, run)::solve);
    CompletedMatrix matrix = result.solution();
    run.write(
        result,
        outputs -> write(matrix, ratings, pairs, outputs),
        () ->
            new Figure(
                new SpectrumPanel(matrix.singularValues()),
                new ConvergencePanel(result.history(), goal)));
    Report report = CompletionReport.of(result, heldOut, pairs, lambda == null, output, console);
    return run.conclude(result, goal, report, "predictions");
  }

  private void checkUsage(SolveRun run) throws IOException {
    SolveOptions.checkMethod(method, METHOD);
    if (holdout != null && testFile != null) {
      throw new IllegalArgumentException("Give --holdout or --test, not both.");
    }
    List<Path> inputs = new ArrayList<>(List.of(input));
    if (pairsFile != null) {
      inputs.add(pairsFile);
    }
    if (testFile != null) {
      inputs.add(testFile);
    }
    run.checkOutputs(inputs, output);
    if (output.toString().toLowerCase(Locale.ROOT).matches(".*\\.(xlsx?|gz|npy|tsv)")) {
      throw new InputException(
          output, "the predictions are written as plain CSV. Name a .csv file.");
    }
    if (factorsFile != null) {
      Outputs.checkSecond(inputs, output, factorsFile, "factors");
      if (run.plot().isPresent()) {
        Outputs.checkSecond(inputs, factorsFile, run.plot().get(), "plot");
      }
    }
  }

  private Ratings readRatings() throws IOException {
    if (columns == null) {
      return Ratings.of(Table.read(input, tables.options()));
    }
    String[] names = columns.split(",", -1);
    if (names.length != 3) {
      throw new IllegalArgumentException(
          "--columns takes three names or numbers, as in user,film,stars, not '" + columns + "'.");
    }
    return Ratings.of(Table.read(input, tables.options()), names[0], names[1], names[2]);
  }

  /** Returns null for the whole matrix. */
  private @Nullable Pairs pairsToPredict(Ratings ratings, @Nullable Pairs tested, Console console)
      throws IOException {
    if (pairsFile != null) {
      List<String> notes = new ArrayList<>();
      Pairs pairs = ratings.pairs(pairsFile, tables.options(), notes);
      warn(console, pairsFile, notes);
      return pairs;
    }
    if (ratings.blanks().size() > 0) {
      return ratings.blanks();
    }
    if (tested == null && CompletionReport.cells(ratings.known()) > MOST_PAIRS) {
      warn(
          console,
          output,
          List.of(
              "The whole matrix has "
                  + CompletionReport.cells(ratings.known())
                  + " entries, so only the known ones are predicted. Ask for others with --pairs, or for --factors."));
      return ratings.all();
    }
    return tested;
  }

  private static void warn(Console console, Path file, List<String> notes) {
    for (String note : notes) {
      console.warn(List.of(file + ": " + note));
    }
  }

  private Completion problem(Entries known, SolveRun run) throws IOException {
    Completion problem = run.onInput(unused -> Completion.of(known).center(center));
    problem = lambda == null ? problem : problem.lambda(lambda);
    return rank == null ? problem : problem.rank(rank);
  }

  private void write(
      CompletedMatrix matrix, Ratings ratings, @Nullable Pairs asked, Outputs outputs)
      throws IOException {
    if (asked == null) {
      ratings.writeAll(matrix, outputs.create(output).stream());
    } else {
      ratings.write(matrix, asked, outputs.create(output).stream());
    }
    if (factorsFile != null) {
      Ratings.writeFactors(matrix, outputs.create(factorsFile).stream());
    }
  }
}
