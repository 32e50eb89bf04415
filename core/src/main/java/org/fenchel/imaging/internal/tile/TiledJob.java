package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.TileStage;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.ResultSum;
import org.jspecify.annotations.Nullable;

/**
 * Solves a large image in its independent parts, each in one piece if it fits and else in tiles.
 */
public final class TiledJob {
  private final TileProblem problem;
  private final PixelSource source;
  private final Precision precision;
  private final TileSettings settings;
  private final int parts;
  private final Region part;
  private final @Nullable TileGrid grid;

  /** Plans the job, which starts in this precision. */
  public TiledJob(
      TileProblem problem, PixelSource source, Precision precision, TileSettings settings) {
    this.problem = problem;
    this.source = source;
    this.precision = precision;
    this.settings = settings;
    Region whole = source.extent();
    this.parts = problem.separatesSlices() ? whole.depth() : 1;
    this.part = Region.of(whole.depth() / parts, whole.height(), whole.width());
    this.grid =
        fits(problem, part, source.channels(), precision, settings.memory())
            ? null
            : problem.grid(part, source.channels(), precision, settings);
  }

  /** Returns whether an image can be solved in one piece. */
  public static boolean fits(
      TileProblem problem, Region extent, int channels, Precision precision, long memory) {
    return extent.size() <= Shape.MAX_SIZE / 2
        && problem.bytes(extent, channels, precision) <= (double) memory;
  }

  public long tiles() {
    return parts * (grid == null ? 1 : grid.count());
  }

  public Region window() {
    return grid == null ? part : grid.window();
  }

  public long scratchBytes() {
    return grid == null ? 0 : problem.scratchBytes(part, source.channels(), precision);
  }

  /** Solves every part and writes it, whatever its status. */
  public <T> Result<T> solve(PixelSink sink, Options options, T solution) throws IOException {
    ResultSum sum = new ResultSum();
    try {
      if (parts == 1) {
        sum.add(solve(source, settings, options, sink));
      }
      for (int slice = 0; slice < parts && parts > 1; slice++) {
        SliceSource image = new SliceSource(source, slice);
        double done = slice;
        TileSettings within =
            settings.reportingTo(
                (stage, share) -> {
                  if (stage == TileStage.TILES) {
                    settings.report(stage, (done + share) / parts);
                  }
                });
        sum.add(
            solve(
                image,
                within,
                options.progress(check -> {}),
                (region, pixels) -> sink.write(image.inVolume(region), pixels)));
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    return sum.get(solution);
  }

  private Result<?> solve(PixelSource image, TileSettings within, Options options, PixelSink sink)
      throws IOException {
    if (grid != null) {
      return problem.solveInTiles(image, precision, within, options, sink);
    }
    Tensor pixels =
        Blocks.of(
            IntStream.range(0, image.channels())
                .mapToObj(channel -> Dense.onHost(part.shape(), image.precision()))
                .toList());
    image.read(part, pixels);
    Result<Tensor> result =
        problem.solver(pixels).solve(options, Optional.empty(), () -> problem.unsolved(pixels));
    sink.write(part, result.solution());
    within.report(TileStage.TILES, 1);
    return result;
  }
}
