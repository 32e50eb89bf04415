package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.Writes;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.ErrorPanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.cli.internal.plot.ImagePanel;
import org.fenchel.cli.internal.plot.Panel;
import org.fenchel.imaging.Restoration;
import org.fenchel.imaging.TvNorm;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.image.ImageFormat;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What the commands that restore an image share: their options, and the way from files to report.
 */
public abstract class RestoreCommand implements Action {
  private enum Channels {
    SHARED,
    SEPARATE
  }

  @Parameters(
      index = "0",
      paramLabel = "IN",
      description = "A PNG, JPEG, TIFF or .npy file. A stack is one volume. Or a folder of them.")
  @Reads
  Path input = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The result, in the format of its extension. .npy is not rounded. Or a folder.")
  @Writes
  Path output = Path.of("");

  @Option(
      names = "--lambda",
      paramLabel = "L",
      order = 10,
      description = "The weight of the prior. More is smoother.")
  @Nullable Double lambda;

  @Option(
      names = "--tv",
      paramLabel = "NORM",
      order = 30,
      description = "isotropic (default) or anisotropic.")
  private TvNorm norm = TvNorm.ISOTROPIC;

  @Option(
      names = "--channels",
      paramLabel = "HOW",
      order = 31,
      description = "shared (default: one norm per pixel) or separate.")
  private Channels channels = Channels.SHARED;

  @Option(
      names = "--aspect",
      paramLabel = "Z",
      order = 32,
      description =
          "The distance between slices, in pixel widths. Default: ImageJ's spacing, or 1.")
  private @Nullable Double aspect;

  @Option(names = "--slices", order = 33, description = "Treat the slices of a stack apart.")
  boolean slices;

  @Option(
      names = "--reference",
      paramLabel = "CLEAN",
      order = 40,
      description = "Report PSNR, SSIM and NMSE against this image.")
  @Reads
  @Nullable Path reference;

  @Mixin private FolderOptions folder = new FolderOptions();
  @Mixin private MemoryOptions memory = new MemoryOptions();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  /**
   * A problem that is ready to solve.
   *
   * @param notes adds to the report what was chosen
   */
  record Posed(
      RestoreJob job,
      RestoreJob.PreparedSolve solve,
      double defaultTolerance,
      String title,
      Consumer<Report> notes) {
    /** Takes a problem for the job's pixels, with its weight fixed. */
    Posed(RestoreJob job, Restoration<?> problem, String title, Consumer<Report> notes) {
      this(job, job.prepare(problem), problem.defaultTolerance(), title, notes);
    }
  }

  /** Reads the input and poses the problem. */
  abstract Posed pose(RestorePlanner planner, Console console) throws IOException;

  /** Returns about the bytes that a solve in one piece takes for each number of the input. */
  abstract long bytesPerNumber();

  /** Returns the command or option that keeps the job from being solved in tiles, if any does. */
  abstract Optional<String> untiled();

  @Override
  public final long memory(InputEstimate size) {
    long whole = bytesPerNumber() * size.numbers();
    return untiled().isPresent() ? whole : Math.min(whole, memory.bytes());
  }

  @Override
  public final String memoryAdvice() {
    return untiled().isPresent() ? "" : "Or give a smaller --memory, to solve in tiles that fit.";
  }

  /** Refuses options that cannot work, before anything is read. */
  abstract void checkUsage();

  /** Returns the files besides the input that the command reads. */
  List<Path> otherInputs() {
    return List.of();
  }

  Result<Tensor> solve(Restoration<?> problem, Options options) {
    return problem.solve(options);
  }

  /** Returns a solution as a picture. */
  Tensor visible(Tensor solution) {
    return solution;
  }

  /** Returns the picture that the user would see without the solve. */
  Tensor damaged(Restoration<?> problem, Image image) {
    return image.pixels();
  }

  /** Writes a solution in one piece, or its picture, and returns the warnings. */
  List<String> write(Image like, Tensor solution, Supplier<Tensor> picture, OutputFile file)
      throws IOException {
    return ImageFiles.write(like.withPixels(picture.get()), file);
  }

  /** Applies the shared options to a problem, given the spacing that the file states. */
  final <P extends Restoration<P>> P configure(P problem, OptionalDouble spacing) {
    P configured = problem.norm(norm);
    configured = lambda == null ? configured : configured.lambda(lambda);
    configured = channels == Channels.SEPARATE ? configured.separateChannels() : configured;
    return slices
        ? configured.separateSlices()
        : configured.sliceSpacing(aspect != null ? aspect : spacing.orElse(1));
  }

  /** Returns the notes on a weight that was given, or chosen for a noise level. */
  final Consumer<Report> weightNotes(double weight, @Nullable Double level, boolean estimated) {
    return report -> {
      report.field("lambda", weight).field("sigma", level);
      if (lambda == null) {
        String basis =
            level == null
                ? ""
                : " for "
                    + (estimated ? "an estimated" : "a")
                    + " noise level of "
                    + Numbers.brief(level, 3);
        report.line("Chose lambda " + Numbers.brief(weight, 3) + basis + ".");
      }
    };
  }

  @Override
  public final int run(Console console) throws IOException {
    SolveRun run = new SolveRun(input.toString(), engine, solving, console);
    checkShared(run);
    try (RestorePlanner planner = new RestorePlanner(this, run, memory)) {
      Posed posed = pose(planner, console);
      return restore(posed, planner.reference(), run);
    }
  }

  private int restore(Posed posed, @Nullable ReferenceImage truth, SolveRun run)
      throws IOException {
    RestoreJob job = posed.job();
    double tolerance = run.options().tolerance().orElse(posed.defaultTolerance());
    try (Outputs outputs = new Outputs(run.console())) {
      Result<?> result = posed.solve().run(new Goal(true, tolerance), outputs);
      Goal goal = new Goal(result.gap().isPresent(), tolerance);
      Report report = Report.of(result).field("residual", result.residual());
      posed.notes().accept(report);
      job.describe(report);
      report.line(ResultText.summary(result));
      if (ResultText.hasProduct(result)) {
        run.console().warn(job.finish(outputs));
        if (truth != null) {
          truth.addQuality(report);
        }
        if (run.plot().isPresent()) {
          figure(posed, result, goal, truth).write(outputs.create(run.plot().get()));
        }
        outputs.commit();
      }
      return run.conclude(result, goal, report, "image");
    }
  }

  @Override
  public final void checkAsJob() {
    folder.checkAbsent();
    memory.checkUsage();
    checkUsage();
    Arguments.nonNegative("--lambda", lambda == null ? 0 : lambda);
    Arguments.positive("--aspect", aspect == null ? 1 : aspect);
    if (slices && aspect != null) {
      throw new IllegalArgumentException("--slices treats slices apart, so it takes no --aspect.");
    }
  }

  private void checkShared(SolveRun run) throws IOException {
    checkAsJob();
    List<Path> inputs = new ArrayList<>(otherInputs());
    inputs.add(input);
    Optional.ofNullable(reference).ifPresent(inputs::add);
    run.checkOutputs(inputs, output);
    ImageFormat.of(output);
    memory.checkMachine(run.console());
  }

  private Figure figure(Posed posed, Result<?> result, Goal goal, @Nullable ReferenceImage truth)
      throws IOException {
    RestoreJob.PlotImages pictures = posed.job().pictures();
    Tensor original = pictures.original();
    Tensor exposure = pictures.exposure();
    List<Panel> panels = new ArrayList<>();
    if (original != null) {
      panels.add(new ImagePanel("Original", original, exposure));
    }
    panels.add(new ImagePanel("Before: " + input.getFileName(), pictures.damaged(), exposure));
    panels.add(new ImagePanel("After: " + posed.title(), pictures.restored(), exposure));
    // The greedy baseline takes no iterations to draw, and tiles may have none in common.
    boolean inOnePiece = posed.job() instanceof WholeImageJob;
    if ((result.gap().isPresent() || result.residual().isPresent())
        && (inOnePiece || result.history().size() > 1)) {
      panels.add(new ConvergencePanel(result.history(), goal));
      if (truth != null && inOnePiece) {
        panels.add(new ErrorPanel(truth.errors()));
      }
    }
    return new Figure(panels.toArray(Panel[]::new));
  }
}
