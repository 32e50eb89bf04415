package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.internal.Variation;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;

/**
 * Measures a state on disk, in pieces of whole rows that overlap by one pixel. It runs on the host.
 */
final class StreamedMeter implements TvMeter {
  /** The data is read in {@code f64}, so a piece is smaller than a window by this factor. */
  private static final int WINDOW_PIECES = 8;

  private final TvTiles problem;
  private final TvState state;
  private final Workspace arrays;
  private final Workspace host;
  private final TileGrid pieces;
  private final DoubleConsumer progress;

  /** Borrows arrays of at most a window's size from one workspace, and computes in the other. */
  StreamedMeter(
      TvTiles problem,
      TvState state,
      Region window,
      Workspace arrays,
      Workspace host,
      DoubleConsumer progress) {
    this.problem = problem;
    this.state = state;
    this.arrays = arrays;
    this.host = host;
    this.progress = progress;
    this.pieces = pieces(state.source().extent(), (double) window.size() / WINDOW_PIECES);
  }

  /** Covers an image with pieces of so many pixels, or of a few rows if that is more. */
  static TileGrid pieces(Region whole, double pixels) {
    double least = (Regions.rank(whole) == 3 ? 25.0 : 8.0) * whole.width();
    return TileGrid.plan(
            whole,
            new int[] {1, 1, 1},
            piece -> (double) piece.size(),
            Math.max(pixels, least),
            true)
        .orElseThrow();
  }

  /** Returns the layers of a piece that are not its core. */
  static Margins margins(TileGrid.Tile piece) {
    Region window = piece.window();
    Region core = piece.core();
    return new Margins(
        core.slice() - window.slice(),
        Regions.end(window, 0) - Regions.end(core, 0),
        core.row() - window.row(),
        Regions.end(window, 1) - Regions.end(core, 1));
  }

  @Override
  public Sums sums(PixelFit bounding, double scale) {
    PixelSource source = state.source();
    Shape shape = Regions.shape(pieces.window(), source.extent());
    int channels = source.channels();
    try (Workspace scope = arrays.scope()) {
      Tensor data = Regions.zeros(scope, channels, shape, source.precision());
      Tensor image = Regions.zeros(scope, channels, shape, state.precision());
      Tensor field = Regions.zeros(scope, channels * shape.rank(), shape, state.precision());
      Variation variation = problem.variation();
      TvArrays view =
          new TvArrays(
              problem.fit(),
              Dense.blocksOf(data),
              Dense.blocksOf(data),
              Dense.blocksOf(image),
              Dense.blocksOf(field),
              variation.groupSize(image),
              problem.lambda(),
              variation.weight(shape, 0));
      Map<Margins, TvMeter> meters = new HashMap<>();
      Sums total = Sums.ZERO;
      for (long k = 0; k < pieces.count(); k++) {
        Deadline.poll(8 * data.size());
        TileGrid.Tile piece = pieces.tile(k);
        source.read(piece.window(), data);
        state.load(piece.window(), image, field);
        TvMeter meter =
            meters.computeIfAbsent(
                margins(piece), left -> host.kernels().images(state.precision()).meter(view, left));
        total = total.plus(meter.sums(bounding, scale));
        progress.accept((double) (k + 1) / (double) pieces.count());
      }
      return total;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
