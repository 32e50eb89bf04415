package org.fenchel.imaging.internal.tile;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.TileStage;
import org.fenchel.imaging.internal.PaddedGrid;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.imaging.internal.Variation;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.operator.internal.transform.PeriodicFilter;

/**
 * The deblurred scene of a large image on disk: the frame, and the margin that the blur brings into
 * view.
 */
final class StitchedScene implements Closeable {
  private final BlurTiles problem;
  private final PixelSource source;
  private final TileGrid grid;
  private final TileSettings settings;
  private final Region frame;
  private final Region scene;
  private final PaddedGrid canvas;
  private final PlaneFile file;

  StitchedScene(BlurTiles problem, PixelSource source, TileGrid grid, TileSettings settings)
      throws IOException {
    this.problem = problem;
    this.source = source;
    this.grid = grid;
    this.settings = settings;
    this.frame = source.extent();
    this.scene = sceneOf(problem, frame);
    this.canvas =
        new PaddedGrid(
            Regions.shape(grid.window(), frame), problem.psf(Regions.rank(frame)).shape(), false);
    this.file = new PlaneFile(settings.scratch(), scene, source.channels(), Precision.F64);
  }

  /**
   * Returns the part of the scene that a part of the frame sees, counted from the scene's corner.
   */
  static Region sceneOf(BlurTiles problem, Region part) {
    return Regions.between(
        axis -> Regions.start(part, axis),
        axis -> Regions.end(part, axis) + problem.taps(axis) - 1);
  }

  private int offset(int axis) {
    return (problem.taps(axis) - 1) / 2;
  }

  /** Returns the layout of a window. */
  PaddedGrid canvas() {
    return canvas;
  }

  /** Returns room on the host for a window's scene. */
  Tensor room(Workspace scope) {
    return Regions.zeros(scope, source.channels(), canvas.scene(), Precision.F64);
  }

  /** Reads a window's pixels into the start of that room. */
  Tensor readData(Region window, Tensor room) throws IOException {
    Tensor data = Regions.view(room, Regions.shape(window, frame));
    source.read(window, data);
    return data;
  }

  /** Keeps what lies over a tile's core, and at the frame's edge the margin too. */
  void store(TileGrid.Tile tile, Tensor sharp) throws IOException {
    Region core = tile.core();
    Region kept =
        Regions.between(
            axis -> Regions.start(core, axis) == 0 ? 0 : Regions.start(core, axis) + offset(axis),
            axis ->
                Regions.end(core, axis) == Regions.end(frame, axis)
                    ? Regions.end(scene, axis)
                    : Regions.end(core, axis) + offset(axis));
    file.write(0, kept, sceneOf(problem, tile.window()), sharp);
  }

  /** Returns {@code ½‖h ∗ u − f‖² + λ·TV(u)}, with transforms in the working precision. */
  double objective(Workspace arrays, Precision precision, int threads) throws IOException {
    double misfit;
    try (Workspace scope = arrays.scope()) {
      misfit = misfit(scope, precision);
    }
    try (Workspace scope = arrays.scope();
        Workspace host = Router.open(arrays.hostBackend(), threads)) {
      return misfit + problem.model().lambda() * variation(scope, host);
    }
  }

  private double misfit(Workspace scope, Precision precision) throws IOException {
    Dense psf = problem.psf(Regions.rank(frame));
    Dense work = scope.zeros(canvas.grid(), precision);
    PeriodicFilter blur =
        PeriodicFilter.of(
            psf, NdIndex.perAxis(psf.shape(), axis -> psf.shape().extent(axis) / 2), work);
    Tensor room = room(scope);
    StripBuffer seen =
        new StripBuffer(frame, settings.stripPixels(source), source.channels(), Precision.F64);
    double[] squares = {0};
    for (long k = 0; k < grid.count(); k++) {
      TileGrid.Tile tile = grid.tile(k);
      file.read(0, sceneOf(problem, tile.window()), room);
      Tensor blurred = Regions.view(room, Regions.shape(tile.window(), frame));
      for (int channel = 0; channel < source.channels(); channel++) {
        Dense sharp = Dense.blocksOf(room).get(channel);
        double mean = sharp.sum() / sharp.length();
        work.setOnHost(whole -> canvas.ofScene().spread(sharp, mean, whole));
        blur.apply(work, false, work);
        canvas.crop(work.toHost(), mean, PixelBounds.NONE, Dense.blocksOf(blurred).get(channel));
      }
      seen.forEach(
          tile.core(),
          (strip, data) -> {
            source.read(strip, data);
            squares[0] += squaredDistance(strip, data, tile.window(), blurred);
          });
      settings.report(TileStage.CHECK, (double) (k + 1) / (double) grid.count());
    }
    return squares[0] / 2;
  }

  /** Compares a strip with the same pixels of a window. */
  private static double squaredDistance(Region strip, Tensor data, Region window, Tensor blurred) {
    Shape line = Shape.of(strip.width());
    double sum = 0;
    for (int row = 0; row < strip.depth() * strip.height(); row++) {
      int from = row * strip.width();
      int start =
          (int)
              Regions.index(
                  window,
                  strip.slice() + row / strip.height(),
                  strip.row() + row % strip.height(),
                  strip.column());
      sum +=
          Blocks.map(data, plane -> plane.view(from, line))
              .squaredDistance(Blocks.map(blurred, plane -> plane.view(start, line)));
    }
    return sum;
  }

  /**
   * The meter's other sums are of no use here, so the image stands in for its data and its field.
   */
  private double variation(Workspace scope, Workspace host) throws IOException {
    TileGrid pieces = StreamedMeter.pieces(scene, canvas.scene().size());
    Shape shape = Regions.shape(pieces.window(), frame);
    Tensor image = Regions.zeros(scope, source.channels(), shape, Precision.F64);
    List<Dense> planes = Dense.blocksOf(image);
    Variation form = problem.model().variation();
    List<Dense> field = Collections.nCopies(planes.size() * shape.rank(), planes.get(0));
    TvArrays view =
        new TvArrays(
            PixelFit.PLAIN,
            planes,
            planes,
            planes,
            field,
            form.groupSize(image),
            1,
            form.weight(shape, 0));
    double sum = 0;
    for (long k = 0; k < pieces.count(); k++) {
      TileGrid.Tile piece = pieces.tile(k);
      file.read(0, piece.window(), image);
      sum +=
          host.kernels()
              .images(Precision.F64)
              .meter(view, StreamedMeter.margins(piece))
              .sums(PixelFit.PLAIN, 1)
              .variation();
    }
    return sum;
  }

  /** Writes the part in the frame. */
  void writeTo(PixelSink sink) throws IOException {
    new StripBuffer(frame, settings.stripPixels(source), source.channels(), Precision.F64)
        .forEach(
            (strip, pixels) -> {
              file.read(
                  0,
                  Regions.between(
                      axis -> Regions.start(strip, axis) + offset(axis),
                      axis -> Regions.end(strip, axis) + offset(axis)),
                  pixels);
              sink.write(strip, pixels);
              settings.report(TileStage.OUTPUT, strip, frame);
            });
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
