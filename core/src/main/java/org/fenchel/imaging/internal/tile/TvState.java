package org.fenchel.imaging.internal.tile;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.TileStage;
import org.fenchel.imaging.internal.HoleFilling;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.jspecify.annotations.Nullable;

/**
 * The image and the dual field of a whole total-variation problem, on disk. Solvers call it, so it
 * throws {@link UncheckedIOException}.
 */
final class TvState implements Closeable {
  private final TvTiles problem;
  private final PixelSource source;
  private final Region whole;
  private final int channels;
  private final TileSettings settings;
  private PlaneFile current;

  /** Takes a round of iterations, which needs its neighbours' old state to the end. */
  private @Nullable PlaneFile next;

  private interface Access {
    void run() throws IOException;
  }

  TvState(TvTiles problem, PixelSource source, Precision precision, TileSettings settings)
      throws IOException {
    this.problem = problem;
    this.source = source;
    this.whole = source.extent();
    this.channels = source.channels();
    this.settings = settings;
    this.current = create(precision);
  }

  private PlaneFile create(Precision precision) throws IOException {
    return new PlaneFile(settings.scratch(), whole, TvTiles.planes(whole, channels), precision);
  }

  PixelSource source() {
    return source;
  }

  TileSettings settings() {
    return settings;
  }

  Precision precision() {
    return current.precision();
  }

  /** Reads the data of a window, in the working precision. */
  Tensor data(Region window, Workspace scope) {
    Tensor data = Regions.zeros(scope, channels, Regions.shape(window, whole), precision());
    unchecked(() -> source.read(window, data));
    return data;
  }

  /** Reads the image and the field of a region into arrays on any device. */
  void load(Region region, Tensor image, Tensor field) {
    List<Dense> blocks = Dense.blocksOf(Blocks.of(List.of(image, field)));
    for (int plane = 0; plane < blocks.size(); plane++) {
      int number = plane;
      blocks.get(plane).setOnHost(host -> unchecked(() -> current.read(number, region, host)));
    }
  }

  /** Keeps the core of a tile that was solved alone. */
  void store(TileGrid.Tile tile, PrimalDual method) {
    store(current, tile, method);
  }

  private void store(PlaneFile file, TileGrid.Tile tile, PrimalDual method) {
    List<Dense> blocks = Dense.blocksOf(Blocks.of(List.of(method.point(), method.dual())));
    for (int plane = 0; plane < blocks.size(); plane++) {
      int number = plane;
      unchecked(() -> file.write(number, tile.core(), tile.window(), blocks.get(number).toHost()));
    }
  }

  /** Makes room on disk for rounds of iterations. */
  void prepareRounds() throws IOException {
    next = next != null ? next : create(precision());
  }

  /** Keeps the core of a tile for the next round. */
  void storeNext(TileGrid.Tile tile, PrimalDual method) {
    store(Objects.requireNonNull(next), tile, method);
  }

  /** Ends a round, in which every core was stored. */
  void finishRound() {
    PlaneFile old = current;
    current = Objects.requireNonNull(next);
    next = old;
  }

  /** Converts the state to {@code f64}. If that fails, it is as it was. */
  void widen() throws IOException {
    if (next != null) {
      next.close();
      next = null;
    }
    PlaneFile wide = create(Precision.F64);
    next = wide;
    StripBuffer narrow = new StripBuffer(whole, settings.stripPixels(source), 1, Precision.F32);
    StripBuffer room = new StripBuffer(whole, settings.stripPixels(source), 1, Precision.F64);
    for (int plane = 0; plane < TvTiles.planes(whole, channels); plane++) {
      int number = plane;
      narrow.forEach(
          (strip, values) -> {
            current.read(number, strip, values);
            room.roomFor(strip).assign(values);
            wide.write(number, strip, strip, room.roomFor(strip));
          });
    }
    current.close();
    current = wide;
    next = null;
  }

  /**
   * Adds up the strips of the image, and those of the field, with irregular signs. That keeps
   * distances between states about as they are.
   */
  void project(Dense image, Dense field) {
    image.fill(0);
    field.fill(0);
    SplittableRandom signs = new SplittableRandom(1);
    StripBuffer room = new StripBuffer(whole, image.length(), 1, precision());
    Dense widened = Dense.onHost(image.shape(), Precision.F64);
    for (int plane = 0; plane < TvTiles.planes(whole, channels); plane++) {
      int number = plane;
      unchecked(
          () ->
              room.forEach(
                  (strip, values) -> {
                    current.read(number, strip, values);
                    Dense sum = (number < channels ? image : field).view(0, strip.shape());
                    widened.view(0, strip.shape()).assign(values);
                    sum.combine(
                        1, sum, signs.nextBoolean() ? 1 : -1, widened.view(0, strip.shape()));
                  }));
    }
  }

  /**
   * Writes the image. Known pixels that it matches come from the source, and so are not rounded.
   */
  void writeTo(PixelSink sink) throws IOException {
    boolean exact = problem.fit().loss() == PixelLoss.EXACT;
    StripBuffer known =
        exact
            ? new StripBuffer(whole, settings.stripPixels(source), channels, Precision.F64)
            : null;
    new StripBuffer(whole, settings.stripPixels(source), channels, precision())
        .forEach(
            (strip, image) -> {
              current.read(0, strip, image);
              if (known != null) {
                source.read(strip, known.roomFor(strip));
              }
              sink.write(
                  strip,
                  known != null ? HoleFilling.from(image, known.roomFor(strip), true) : image);
              settings.report(TileStage.OUTPUT, strip, whole);
            });
  }

  private static void unchecked(Access access) {
    try {
      access.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      current.close();
    } finally {
      if (next != null) {
        next.close();
      }
    }
  }
}
