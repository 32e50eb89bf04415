package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Numbers;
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
  private @Nullable Path reference;

  @Mixin private FolderOptions folder = new FolderOptions();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  /**
   * A problem that is ready to solve.
   *
   * @param damaged what the user would see without it, which also gives the output its depth
   * @param options with the clock that {@link #begin} started
   * @param notes adds to the report what was chosen
   */
  record Posed(
      Image damaged,
      Restoration<?> problem,
      Options options,
      String title,
      Consumer<Report> notes) {}

  /** Reads the input and poses the problem, with its weight fixed. */
  abstract Posed pose(Options options, Console console) throws IOException;

  /** Marks the end of reading. From here on the time limit counts, and Ctrl-C winds the work up. */
  static Options begin(Options options, Console console) {
    console.interruption().beginSolve();
    return options.startClock();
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

  List<String> write(Image damaged, Tensor solution, OutputFile file) throws IOException {
    return ImageFiles.write(damaged.withPixels(visible(solution)), file);
  }

  /** Checks that the result will fit the output, and passes on what reading had to say. */
  final Image accept(Image image, Console console) throws IOException {
    ImageFiles.checkWritable(image, output);
    console.warn(image.warnings());
    return image;
  }

  /** Applies the shared options to a problem. */
  final <P extends Restoration<P>> P configure(P problem, Image image) {
    P configured = problem.norm(norm);
    configured = lambda == null ? configured : configured.lambda(lambda);
    configured = channels == Channels.SEPARATE ? configured.separateChannels() : configured;
    return slices
        ? configured.separateSlices()
        : configured.sliceSpacing(aspect != null ? aspect : image.sliceSpacing().orElse(1));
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
    Posed posed = pose(run.options(), console);
    Optional<ReferenceImage> truth =
        reference == null
            ? Optional.empty()
            : Optional.of(ReferenceImage.read(reference, posed.damaged()));
    Restoration<?> problem =
        truth.isPresent() && run.plot().isPresent()
            ? posed
                .problem()
                .observedBy((image, iteration) -> truth.get().record(visible(image), iteration))
            : posed.problem();
    double tolerance = run.options().tolerance().orElse(problem.defaultTolerance());
    Result<Tensor> result =
        run.withProgress(
            posed.options(), new Goal(true, tolerance), "problem", given -> solve(problem, given));
    Goal goal = new Goal(result.gap().isPresent(), tolerance);
    Report report = Report.of(result).field("residual", result.residual());
    posed.notes().accept(report);
    report.line(ResultText.summary(result));
    run.write(
        result,
        outputs -> {
          truth.ifPresent(clean -> clean.addQuality(visible(result.solution()), report));
          console.warn(write(posed.damaged(), result.solution(), outputs.create(output)));
        },
        () -> figure(posed, result, goal, truth));
    return run.conclude(result, goal, report, "image");
  }

  @Override
  public final void checkAsJob() {
    folder.checkAbsent();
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
  }

  private Figure figure(
      Posed posed, Result<Tensor> result, Goal goal, Optional<ReferenceImage> truth) {
    Tensor damaged = posed.damaged().pixels();
    Tensor exposure = truth.map(ReferenceImage::clean).orElse(damaged);
    List<Panel> panels = new ArrayList<>();
    truth.ifPresent(clean -> panels.add(new ImagePanel("Original", clean.clean(), exposure)));
    panels.add(new ImagePanel("Before: " + input.getFileName(), damaged, exposure));
    panels.add(new ImagePanel("After: " + posed.title(), visible(result.solution()), exposure));
    // The greedy baseline takes no iterations to draw.
    if (result.gap().isPresent() || result.residual().isPresent()) {
      panels.add(new ConvergencePanel(result.history(), goal));
      truth.ifPresent(clean -> panels.add(new ErrorPanel(clean.errors())));
    }
    return new Figure(panels.toArray(Panel[]::new));
  }
}
