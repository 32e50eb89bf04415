package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.TvArrays;

/**
 * The struct of this name in {@code tv_grid.cuh}.
 *
 * @param coupled how many consecutive channels are tied together by their norms
 */
record TvGrid(Shape shape, double sliceWeight, int channels, int groupSize, int coupled) {
  static TvGrid of(TvArrays arrays) {
    return new TvGrid(
        arrays.image().get(0).shape(),
        arrays.firstWeight(),
        arrays.image().size(),
        arrays.groupSize(),
        arrays.coupledChannels());
  }

  static TvGrid of(PeriodicTv term, int channels) {
    return new TvGrid(
        term.grid(), term.firstWeight(), channels, term.groupSize(), term.coupledChannels());
  }

  /** Returns the slices, rows and columns. An image is one slice. */
  static List<Integer> extents(Shape shape) {
    int rank = shape.rank();
    return List.of(rank == 3 ? shape.extent(0) : 1, shape.extent(rank - 2), shape.extent(rank - 1));
  }

  List<?> fields() {
    return List.of(shape.rank(), extents(shape), sliceWeight, channels, groupSize, coupled);
  }

  /** Returns how many sets of coupled channels there are. */
  long sets() {
    return channels / coupled;
  }

  /** Returns how many threads {@code forEachPixel} has work for, as far as an int goes. */
  int jobs() {
    return (int) Math.min(sets() * shape.size(), Integer.MAX_VALUE);
  }
}
