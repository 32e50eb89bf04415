package org.fenchel.imaging.internal.tile;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Workspace;

/** Arithmetic on regions. The axes are 0 for slices, 1 for rows and 2 for columns. */
public final class Regions {
  private Regions() {}

  static int start(Region region, int axis) {
    return axis == 0 ? region.slice() : axis == 1 ? region.row() : region.column();
  }

  static int extent(Region region, int axis) {
    return axis == 0 ? region.depth() : axis == 1 ? region.height() : region.width();
  }

  static int end(Region region, int axis) {
    return start(region, axis) + extent(region, axis);
  }

  /** Returns the region from one index up to another along each axis. */
  static Region between(IntUnaryOperator from, IntUnaryOperator to) {
    int slice = from.applyAsInt(0);
    int row = from.applyAsInt(1);
    int column = from.applyAsInt(2);
    return new Region(
        slice,
        row,
        column,
        to.applyAsInt(0) - slice,
        to.applyAsInt(1) - row,
        to.applyAsInt(2) - column);
  }

  /** Returns the number of axes of an image. */
  public static int rank(Region whole) {
    return whole.depth() > 1 ? 3 : 2;
  }

  /** Returns the shape of a region with the axes of the whole image, though it has one slice. */
  static Shape shape(Region region, Region whole) {
    return rank(whole) == 3
        ? Shape.of(region.depth(), region.height(), region.width())
        : region.shape();
  }

  /** Returns where a pixel lies among those of a region, in row-major order. */
  static long index(Region region, int slice, int row, int column) {
    return ((long) (slice - region.slice()) * region.height() + row - region.row()) * region.width()
        + column
        - region.column();
  }

  /**
   * Cuts a region, in row-major order, into whole slices or else whole rows of one slice. A strip
   * has at most so many pixels, or one row. The first is the largest.
   */
  static Iterable<Region> strips(Region region, long mostPixels) {
    int rows = (int) Math.max(1, Math.min(region.height(), mostPixels / region.width()));
    int slices =
        (int) Math.max(1, Math.min(region.depth(), mostPixels / region.width() / region.height()));
    long down = (region.height() - 1L) / rows + 1;
    long count = down * ((region.depth() - 1) / slices + 1);
    return () ->
        LongStream.range(0, count)
            .mapToObj(
                k -> {
                  int slice = (int) (k / down * slices);
                  int row = (int) (k % down * rows);
                  return new Region(
                      region.slice() + slice,
                      region.row() + row,
                      region.column(),
                      Math.min(slices, region.depth() - slice),
                      Math.min(rows, region.height() - row),
                      region.width());
                })
            .iterator();
  }

  /** Returns host zeros with this many blocks. */
  static Tensor zeros(Workspace workspace, int blocks, Shape shape, Precision precision) {
    return Blocks.of(
        IntStream.range(0, blocks)
            .mapToObj(block -> workspace.hostZeros(shape, precision))
            .toList());
  }

  /** Returns the start of each block of a buffer, in a shape. */
  static Tensor view(Tensor buffer, Shape shape) {
    return Blocks.map(buffer, block -> block.view(0, shape));
  }
}
