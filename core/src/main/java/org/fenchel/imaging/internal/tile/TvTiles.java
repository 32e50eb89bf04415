package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.imaging.internal.TvRestoration;
import org.fenchel.imaging.internal.Variation;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.proximal.PrimalDual;

/**
 * A data term and total variation on a large image.
 *
 * <p>Each tile is first solved alone, and the cores of its image and its dual field go to a file.
 * The stitched field is feasible for the whole image, so one more pass gives a true gap. If the
 * seams hold that open, {@link StitchedIteration} goes on with the whole image.
 *
 * @param range that of the whole image's pixels
 */
public record TvTiles(
    PixelFit fit, PixelBounds range, double lambda, Variation variation, double tolerance)
    implements TileProblem {
  private static final int IMAGE_HALO = 32;
  private static final int VOLUME_HALO = 16;
  private static final int LEAST_HALO = 2;

  /** Tiles stop at this share of the tolerance, which leaves the rest to the seams. */
  private static final double TILE_SHARE = 0.8;

  /** Or at this share of the mean tile's allowed gap, since a blank tile's own matters little. */
  private static final double BLANK_SHARE = 0.1;

  /**
   * A tile that needs many iterations for each pixel of its halo depends on what lies beyond that.
   * It stops after so many, or several times as many without acceleration, and leaves the rest to
   * the whole image.
   */
  private static final int ITERATIONS_PER_HALO = 12;

  @Override
  public boolean separatesSlices() {
    return variation.sliceWeight() == 0;
  }

  @Override
  public double bytes(Region extent, int channels, Precision precision) {
    // The pixels as they are read, and for holes the result in the same precision
    double input = fit.hasHoles() ? 2 * Double.BYTES + 2 : Double.BYTES;
    return (double) extent.size() * channels * (input + tileBytes(extent, precision));
  }

  /** A sample has the data, the image and the field. Halos and the measuring pass add to them. */
  private double tileBytes(Region extent, Precision precision) {
    return (Regions.rank(extent) == 3 ? 5.9 : 4.7) * precision.bytes() + (fit.hasHoles() ? 2 : 0);
  }

  @Override
  public TvRestoration solver(Tensor pixels) {
    return solver(pixels, tolerance);
  }

  TvRestoration solver(Tensor pixels, double gap) {
    return new TvRestoration(new ImageFit(fit, pixels), range.magnitude(), lambda, variation, gap);
  }

  @Override
  public Tensor unsolved(Tensor pixels) {
    PixelBounds bounds = new PixelBounds(fit.low(), fit.high());
    return ImagePlanes.map(pixels, pixel -> bounds.clamp(Double.isNaN(pixel) ? 0 : pixel));
  }

  @Override
  public TileGrid grid(Region extent, int channels, Precision precision, TileSettings settings) {
    double pixels = (double) settings.memory() / channels / tileBytes(extent, precision);
    int halo =
        TileGrid.affordableHalo(
            extent, pixels, Regions.rank(extent) == 3 ? VOLUME_HALO : IMAGE_HALO);
    return grid(extent, pixels, halo).orElseThrow(() -> settings.tooSmall(""));
  }

  static Optional<TileGrid> grid(Region extent, double pixels, int halo) {
    return halo < LEAST_HALO
        ? Optional.empty()
        : TileGrid.plan(
            extent, new int[] {halo, halo, halo}, window -> (double) window.size(), pixels, false);
  }

  @Override
  public long scratchBytes(Region extent, int channels, Precision precision) {
    return PlaneFile.bytes(extent, planes(extent, channels), precision);
  }

  /** The file has the image's channels, and then the field. */
  static int planes(Region extent, int channels) {
    return channels * (1 + Regions.rank(extent));
  }

  @Override
  public Result<?> solveInTiles(
      PixelSource source,
      Precision precision,
      TileSettings settings,
      Options options,
      PixelSink sink)
      throws IOException {
    TileGrid grid = grid(source.extent(), source.channels(), precision, settings);
    long limit = (long) ITERATIONS_PER_HALO * grid.halo() * (fit.strongConvexity() > 0 ? 1 : 3);
    Driver driver = new Driver(options, StopRule.gap(tolerance), 0);
    try (TvState state = new TvState(this, source, precision, settings)) {
      Workload tile =
          TvRestoration.workload(
              fit,
              grid.window().size() * source.channels(),
              Regions.rank(source.extent()),
              precision,
              precision,
              lambda == 0 ? 1 : tolerance);
      Result<?> result =
          driver.solve(
              tile.times((double) grid.count()),
              workspace -> {
                TileRuns runs =
                    new TileRuns(
                        options.maxIterations(
                            Math.min(limit, options.maxIterations().orElse(limit))),
                        settings,
                        grid.count());
                StitchedIteration whole =
                    new StitchedIteration(this, state, workspace, grid, driver, options.threads());
                whole.continueWith(
                    solveTiles(state, grid, whole.arrays(), runs, driver.deadline()));
                driver.count(runs.mostIterations());
                Outcome outcome =
                    driver
                        .runInMixedPrecision(whole, StitchedIteration::inDoublePrecision)
                        .outcome();
                return driver.result(grid, outcome, PrimalDual.NAME, workspace, state.precision());
              });
      state.writeTo(sink);
      return result;
    }
  }

  /** Solves each tile alone, and returns the primal step that they typically ended on. */
  private double solveTiles(
      TvState state, TileGrid grid, Workspace arrays, TileRuns runs, Deadline deadline) {
    double objectives = 0;
    double logSteps = 0;
    for (long k = 0; k < grid.count(); k++) {
      try (Workspace scope = arrays.scope()) {
        TileGrid.Tile tile = grid.tile(k);
        TvRestoration solver = solver(state.data(tile.window(), scope), TILE_SHARE * tolerance);
        PrimalDual method = solver.start(new Site(scope, state.precision()), false);
        // Past the deadline a tile is only copied.
        if (!deadline.isDue()) {
          double allowed = k == 0 ? 0 : BLANK_SHARE * tolerance * objectives / (double) k;
          long before = runs.totalIterations();
          objectives +=
              runs.run(method, solver.rule().or(history -> absoluteGap(history, allowed)))
                  .measurement()
                  .objective();
          logSteps +=
              (double) (runs.totalIterations() - before) * StrictMath.log(method.primalStep());
        }
        state.store(tile, method);
      }
    }
    return StrictMath.exp(logSteps / (double) Math.max(1, runs.totalIterations()));
  }

  private static List<StopReason> absoluteGap(List<Checkpoint> history, double allowed) {
    Checkpoint last = history.get(history.size() - 1);
    double gap = last.objective() - last.lowerBound().orElse(0);
    return gap <= allowed ? List.of(new StopReason("absolute gap", gap, allowed)) : List.of();
  }
}
