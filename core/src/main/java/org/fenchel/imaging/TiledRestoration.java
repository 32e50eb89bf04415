package org.fenchel.imaging;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.imaging.internal.Variation;
import org.fenchel.imaging.internal.tile.BlurTiles;
import org.fenchel.imaging.internal.tile.MaskedSource;
import org.fenchel.imaging.internal.tile.Survey;
import org.fenchel.imaging.internal.tile.TileProblem;
import org.fenchel.imaging.internal.tile.TileSettings;
import org.fenchel.imaging.internal.tile.TiledJob;
import org.fenchel.imaging.internal.tile.TvTiles;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/**
 * Denoises, deblurs or inpaints an image of any size within a given memory. It is read and written
 * piece by piece.
 *
 * <pre>{@code
 * Result<Tiling> result = TiledRestoration.denoise(source, problem -> problem.lambda(0.1))
 *     .memory(1L << 30)
 *     .solve(sink, Options.defaults());
 * }</pre>
 *
 * <p>The settings are given as a function, which is applied to the problem for a sample of the
 * image. So {@code λ} is chosen once. Slices that are independent are solved one by one. An image
 * or slice that does not fit is solved in overlapping tiles, with a scratch file.
 *
 * <p>Denoising and inpainting report a true gap for the whole image, and go on until it meets the
 * tolerance. For deblurring, each tile meets the tolerance and there is no bound. The iterations
 * are those that the slowest pixel took. Observers are not shown anything.
 *
 * <p>Instances are immutable, but they share the source, so only one may solve at a time.
 */
public final class TiledRestoration {
  /** About the finest tolerance that {@code f32} reaches on a photograph. */
  private static final double FINEST_IN_SINGLE = 3e-6;

  private final PixelSource source;
  private final boolean hasHoles;
  private final Function<Tensor, Restoration<?>> pose;
  private final TileSettings settings;

  /** Shared by all copies, and made by the first that needs it. */
  private final AtomicReference<@Nullable Survey> survey;

  private TiledRestoration(
      PixelSource source,
      boolean hasHoles,
      Function<Tensor, Restoration<?>> pose,
      TileSettings settings,
      AtomicReference<@Nullable Survey> survey) {
    this.source = source;
    this.hasHoles = hasHoles;
    this.pose = pose;
    this.settings = settings;
    this.survey = survey;
  }

  private static TiledRestoration of(
      PixelSource source, boolean hasHoles, Function<Tensor, Restoration<?>> pose) {
    TileSettings settings =
        new TileSettings(
            defaultMemory(), Path.of(System.getProperty("java.io.tmpdir")), (stage, share) -> {});
    return new TiledRestoration(source, hasHoles, pose, settings, new AtomicReference<>());
  }

  /** Poses {@link Denoise}, whose method must be the default. */
  public static TiledRestoration denoise(PixelSource source, UnaryOperator<Denoise> settings) {
    return of(source, false, sample -> settings.apply(Denoise.totalVariation(sample)));
  }

  /** Poses {@link Deblur}. A periodic boundary cannot be cut into tiles. */
  public static TiledRestoration deblur(
      PixelSource source, Tensor psf, UnaryOperator<Deblur> settings) {
    return of(source, false, sample -> settings.apply(Deblur.totalVariation(sample, psf)));
  }

  /**
   * Poses {@link Inpaint}, whose prior and method must be the defaults. Pixels that are NaN are
   * missing.
   *
   * @param mask with one channel, in which non-zero marks further missing pixels, or null
   */
  public static TiledRestoration inpaint(
      PixelSource source, @Nullable PixelSource mask, UnaryOperator<Inpaint> settings) {
    // The sample only carries the settings here, and might have no known pixel.
    return of(
        new MaskedSource(source, mask),
        true,
        sample -> settings.apply(Inpaint.of(Tensor.wrap(new double[1], 1, 1), new boolean[1])));
  }

  /** Returns the default memory: what the collector leaves of the heap for large arrays. */
  public static long defaultMemory() {
    return (long) (0.87 * (double) Heap.size()) - Math.min(Heap.size() * 3 / 5, 64L << 20);
  }

  /**
   * Sets the bytes that the solve's arrays may take. What the source and the sink hold is extra.
   */
  public TiledRestoration memory(long bytes) {
    Arguments.positive("The memory", (double) bytes);
    return with(new TileSettings(bytes, settings.scratch(), settings.progress()));
  }

  /** Sets the folder for scratch files. The default is the system's temporary folder. */
  public TiledRestoration scratch(Path folder) {
    return with(
        new TileSettings(settings.memory(), Objects.requireNonNull(folder), settings.progress()));
  }

  /** Tells a listener the stage, and the share of it that is done, from the solving thread. */
  public TiledRestoration reportingTo(ObjDoubleConsumer<TileStage> listener) {
    return with(
        new TileSettings(settings.memory(), settings.scratch(), Objects.requireNonNull(listener)));
  }

  private TiledRestoration with(TileSettings changed) {
    return new TiledRestoration(source, hasHoles, pose, changed, survey);
  }

  /**
   * Returns about the bytes that a solve in one piece takes, with the image and the result. It
   * reads no pixels, so it assumes {@code f32} unless the options' precision or tolerance rule that
   * out.
   */
  public long bytesInOnePiece(Options options) {
    Shape tiny = source.extent().depth() > 1 ? Shape.of(2, 1, 1) : Shape.of(1, 1);
    Tensor ones =
        Tensor.ofBlocks(Collections.nCopies(source.channels(), NdIndex.tabulate(tiny, at -> 1)));
    boolean single = options.tolerance().orElse(1) >= FINEST_IN_SINGLE;
    Precision precision = options.precision().orElse(single ? Precision.F32 : Precision.F64);
    double bytes =
        problem(pose.apply(ones), new PixelBounds(1, 1), 1, options)
            .bytes(source.extent(), source.channels(), precision);
    return source.extent().size() > Shape.MAX_SIZE / 2 ? Long.MAX_VALUE : (long) bytes;
  }

  /**
   * Returns a small image with the statistics of the whole, such as its {@link NoiseLevel}. The
   * first call that needs it reads every pixel.
   *
   * @throws IllegalArgumentException if a pixel is infinite, or NaN where it cannot be missing
   */
  public Tensor sample() throws IOException {
    return survey().sample().copy(Precision.F64);
  }

  private Survey survey() throws IOException {
    Survey known = survey.get();
    if (known == null) {
      known = Survey.of(source, hasHoles, settings);
      survey.set(known);
    }
    return known;
  }

  /**
   * Chooses {@code λ} and the tiles, as {@link #solve} does.
   *
   * @throws IllegalArgumentException as {@link #sample} does, or if the memory is too small for a
   *     tile
   */
  public Tiling plan(Options options) throws IOException {
    return new Plan(options).tiling;
  }

  /**
   * Solves the problem. The sink gets every pixel, whatever the status.
   *
   * @throws IOException if the source or the sink fails, or the disk is too full for the scratch
   *     file. That is found before any tile is solved
   * @throws IllegalArgumentException as {@link #plan} does
   */
  public Result<Tiling> solve(PixelSink sink, Options given) throws IOException {
    Options options = given.startClock();
    Plan plan = new Plan(options);
    return plan.job.solve(sink, options, plan.tiling);
  }

  private final class Plan {
    final TiledJob job;
    final Tiling tiling;

    Plan(Options options) throws IOException {
      Survey found = survey();
      Restoration<?> posed = pose.apply(found.sample());
      double lambda = posed.chooseLambda(options);
      TileProblem problem = problem(posed, found.range(), lambda, options);
      job =
          new TiledJob(
              problem, source, problem.solver(found.sample()).precision(options), settings);
      tiling =
          new Tiling(job.tiles(), job.window(), lambda, found.knownShare(), job.scratchBytes());
    }
  }

  private static TileProblem problem(
      Restoration<?> posed, PixelBounds range, double lambda, Options options) {
    double tolerance = options.tolerance().orElseGet(posed::defaultTolerance);
    Variation variation = posed.settings.variation();
    if (posed instanceof Deblur deblur) {
      return new BlurTiles(deblur.model(lambda), tolerance, options.stopRule().isPresent());
    }
    if (posed instanceof Denoise denoise && denoise.usesDefaultMethod()) {
      Denoise.checkScale(range.magnitude());
      return new TvTiles(denoise.fit(() -> range), range, lambda, variation, tolerance);
    }
    if (posed instanceof Inpaint inpaint && inpaint.usesDefaultMethod()) {
      return new TvTiles(inpaint.fit(range), range, inpaint.weight(), variation, tolerance);
    }
    throw new IllegalArgumentException(
        "Only total variation and its default method can be solved in tiles.");
  }
}
