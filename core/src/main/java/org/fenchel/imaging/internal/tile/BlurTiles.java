package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.internal.Deconvolution;
import org.fenchel.imaging.internal.FourierAdmm;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.OutcomeSum;

/**
 * Deblurring of a large image. Each tile is deblurred alone, as a photograph with unknown
 * surroundings, and the cores are stitched. A further pass finds the objective of the stitched
 * scene. Nothing proves how near that is to the whole image's optimum, and the result says so.
 */
public record BlurTiles(Deconvolution.Model model, double tolerance, boolean hasOwnRule)
    implements TileProblem {
  /** Tiles overlap by the PSF's extent on each side, and this much for the prior's own reach. */
  private static final int EXTRA_HALO = 8;

  @Override
  public boolean separatesSlices() {
    return model.variation().sliceWeight() == 0 && taps(0) == 1;
  }

  /** Returns the PSF's extent along one of the three axes. */
  int taps(int axis) {
    Shape shape = model.psf().shape();
    return axis + shape.rank() < 3 ? 1 : shape.extent(axis + shape.rank() - 3);
  }

  /** Returns the PSF with the axes of an image, which may be one slice of a volume. */
  Dense psf(int rank) {
    return model
        .psf()
        .reshape(rank == 3 ? Shape.of(taps(0), taps(1), taps(2)) : Shape.of(taps(1), taps(2)));
  }

  private double gridPixels(Region window) {
    double pixels = 1;
    for (int axis = 0; axis < 3; axis++) {
      int extent = Regions.extent(window, axis);
      pixels *= model.periodic() ? extent : Fourier.fastSize(extent + taps(axis) - 1);
    }
    return pixels;
  }

  private double gridBytes(Region extent, int channels, Precision precision) {
    return Deconvolution.arrays(
            Regions.rank(extent), channels, !model.bounds().equals(PixelBounds.NONE))
        * precision.bytes();
  }

  @Override
  public double bytes(Region extent, int channels, Precision precision) {
    return gridPixels(extent) * gridBytes(extent, channels, precision)
        + 2.0 * Double.BYTES * channels * (double) extent.size();
  }

  @Override
  public Deconvolution solver(Tensor pixels) {
    return new Deconvolution(pixels, model.with(psf(pixels.shape().rank())), tolerance, hasOwnRule);
  }

  @Override
  public Tensor unsolved(Tensor pixels) {
    return ImagePlanes.map(pixels, model.bounds()::clamp);
  }

  @Override
  public TileGrid grid(Region extent, int channels, Precision precision, TileSettings settings) {
    if (model.periodic()) {
      throw new IllegalArgumentException(
          "A periodic blur joins opposite edges, so it cannot be undone in tiles. It needs a memory of "
              + (long) bytes(extent, channels, precision)
              + " bytes, or else Boundary.UNKNOWN.");
    }
    double pixels =
        (double) settings.memory()
            / (gridBytes(extent, channels, precision) + Double.BYTES * channels);
    // Where memory is short, half the PSF's extent still gives a core all the data that it is in.
    for (int share = 1; share <= 2; share++) {
      int[] halos = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        halos[axis] = (taps(axis) + EXTRA_HALO) / share;
      }
      Optional<TileGrid> grid = TileGrid.plan(extent, halos, this::gridPixels, pixels, false);
      if (grid.isPresent()) {
        return grid.get();
      }
    }
    throw settings.tooSmall(" with a point-spread function of " + model.psf().shape());
  }

  @Override
  public long scratchBytes(Region extent, int channels, Precision precision) {
    return PlaneFile.bytes(StitchedScene.sceneOf(this, extent), channels, Precision.F64);
  }

  @Override
  public Result<?> solveInTiles(
      PixelSource source,
      Precision precision,
      TileSettings settings,
      Options options,
      PixelSink sink)
      throws IOException {
    Region whole = source.extent();
    TileGrid grid = grid(whole, source.channels(), precision, settings);
    Driver driver = new Driver(options, history -> List.of(), 0);
    try (StitchedScene scene = new StitchedScene(this, source, grid, settings)) {
      Result<?> result =
          driver.solve(
              Deconvolution.workload(scene.canvas().grid(), source.channels(), precision)
                  .times((double) grid.count()),
              workspace -> {
                try (Workspace arrays = workspace.recycling()) {
                  Outcome worst =
                      solveTiles(
                          scene,
                          grid,
                          arrays,
                          precision,
                          new TileRuns(options, settings, grid.count()),
                          options,
                          driver);
                  double objective =
                      driver.deadline().isDue()
                          ? Double.NaN
                          : scene.objective(arrays, precision, options.threads());
                  Measurement measured =
                      new Measurement(
                          objective,
                          OptionalDouble.empty(),
                          0,
                          worst.measurement().residual(),
                          false);
                  driver.warn(
                      "The image was deblurred in "
                          + grid.count()
                          + " overlapping tiles, and the status and the residual are those of the worst. Nothing is proved of the whole, so there is no lower bound.");
                  return driver.result(
                      grid,
                      new Outcome(worst.status(), worst.reasons(), measured),
                      FourierAdmm.NAME,
                      workspace,
                      precision);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      scene.writeTo(sink);
      return result;
    }
  }

  /**
   * Returns the worst status and residual. A tile that stops on its gap gives that as its residual.
   */
  private Outcome solveTiles(
      StitchedScene scene,
      TileGrid grid,
      Workspace arrays,
      Precision precision,
      TileRuns runs,
      Options options,
      Driver driver)
      throws IOException {
    OutcomeSum outcomes = new OutcomeSum();
    for (long k = 0; k < grid.count(); k++) {
      try (Workspace scope = arrays.scope()) {
        TileGrid.Tile tile = grid.tile(k);
        Tensor room = scene.room(scope);
        Deconvolution solver = solver(scene.readData(tile.window(), room));
        FourierAdmm method = solver.start(new Site(scope, precision), false);
        Outcome outcome = runs.run(method, options.stopRule().orElseGet(solver::rule));
        Measurement own = outcome.measurement();
        OptionalDouble left = own.residual().isPresent() ? own.residual() : own.gap();
        outcomes.add(
            new Outcome(
                outcome.status(),
                outcome.reasons(),
                Measurement.of(0).withResidual(left.orElse(1), false)));
        solver.scene(method, room);
        scene.store(tile, room);
      }
    }
    driver.count(runs.mostIterations());
    return outcomes.get();
  }
}
