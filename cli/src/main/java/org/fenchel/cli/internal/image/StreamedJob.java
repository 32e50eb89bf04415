package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.TileProgress;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.Restoration;
import org.fenchel.imaging.TileStage;
import org.fenchel.imaging.TiledRestoration;
import org.fenchel.imaging.Tiling;
import org.fenchel.io.image.ImageSink;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/** A restoration of an image that is read, solved and written piece by piece. */
final class StreamedJob implements RestoreJob {
  private final RestorePlanner files;
  private final SolveRun run;
  private final ImageSource source;
  private final PixelSource damaged;
  private final TileProgress progress;
  private final TiledRestoration restoration;
  private final SlicePreview preview;

  private final Options options;
  private OptionalDouble lambda = OptionalDouble.empty();
  private @Nullable Tiling tiling;
  private @Nullable ImageSink sink;

  /**
   * Surveys the image, which counts as reading it.
   *
   * @param damaged the source with NaN in any holes
   * @param pose makes the restoration from the function that gives its settings
   */
  <P extends Restoration<P>> StreamedJob(
      RestorePlanner files,
      SolveRun run,
      ImageSource source,
      PixelSource damaged,
      Function<UnaryOperator<P>, TiledRestoration> pose,
      UnaryOperator<P> settings)
      throws IOException {
    this.files = files;
    this.run = run;
    this.source = source;
    this.damaged = damaged;
    this.progress = run.tileProgress();
    this.preview = new SlicePreview(source);
    TiledRestoration unsurveyed =
        pose.apply(problem -> withChosenWeight(settings.apply(problem)))
            .memory(files.memoryForTiles(0))
            .scratch(files.scratch())
            .reportingTo(this::report);
    try {
      // The library keeps its sample, and the plot its preview, beside the tiles.
      long held =
          Double.BYTES
              * (unsurveyed.sample().size() + (run.plot().isPresent() ? preview.numbers() : 0));
      this.restoration = unsurveyed.memory(files.memoryForTiles(held));
    } finally {
      progress.wipe();
    }
    this.options = run.beginSolve();
  }

  /** The library applies the settings anew for each plan, and must not choose the weight again. */
  private <P extends Restoration<P>> P withChosenWeight(P problem) {
    return lambda.isPresent() ? problem.lambda(lambda.getAsDouble()) : problem;
  }

  /** A solve asks by itself whether to stop, but the passes that read and write do not. */
  private void report(TileStage stage, double share) {
    progress.accept(stage, share);
    if (stage == TileStage.SURVEY || stage == TileStage.OUTPUT) {
      try {
        run.console().interruption().checkAbandoned();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public Options options() {
    return options;
  }

  @Override
  public Tensor pixels() throws IOException {
    return restoration.sample();
  }

  /** Returns the share of the pixels that are not missing. */
  double knownShare() throws IOException {
    return restoration.plan(options).knownShare();
  }

  /**
   * {@inheritDoc} Only the weight is kept, so that the problem's pixels make room for the tiles.
   */
  @Override
  public PreparedSolve prepare(Restoration<?> problem) {
    lambda = OptionalDouble.of(problem.chooseLambda(options));
    return (goal, outputs) -> solve(outputs);
  }

  private Result<?> solve(Outputs outputs) throws IOException {
    tiling = restoration.plan(options);
    files.checkRoom(source, tiling.scratchBytes());
    try {
      return restoration.solve((region, pixels) -> write(region, pixels, outputs), options);
    } finally {
      progress.wipe();
    }
  }

  private void write(Region region, Tensor pixels, Outputs outputs) throws IOException {
    if (sink == null) {
      sink = ImageSink.create(source, pixels.precision(), outputs.create(files.output()));
    }
    sink.write(region, pixels);
    ReferenceImage reference = files.reference();
    if (reference != null) {
      reference.write(region, pixels);
    }
    if (run.plot().isPresent()) {
      preview.write(region, pixels);
    }
  }

  @Override
  public void describe(Report report) {
    Tiling cut = Objects.requireNonNull(tiling);
    Region window = cut.window();
    report.field("tiles", cut.tiles());
    if (cut.tiles() > 1) {
      report.line(
          "Solved in "
              + cut.tiles()
              + " tiles of "
              + ReferenceImage.size(window)
              + (cut.scratchBytes() > 0
                  ? " pixels, overlap included."
                  : " pixels, one for each slice."));
    }
  }

  @Override
  public List<String> finish(Outputs outputs) throws IOException {
    return Objects.requireNonNull(sink).finish();
  }

  @Override
  public PlotImages pictures() throws IOException {
    ReferenceImage reference = files.reference();
    SlicePreview before = SlicePreview.of(damaged);
    SlicePreview original = reference == null ? null : SlicePreview.of(reference.source());
    return new PlotImages(
        original == null ? null : original.pixels(),
        before.pixels(),
        preview.pixels(),
        (original == null ? before : original).range());
  }
}
