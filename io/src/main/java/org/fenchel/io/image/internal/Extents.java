package org.fenchel.io.image.internal;

import org.fenchel.imaging.Region;
import org.fenchel.kernel.Shape;

/** The size of an image or a stack, as a header claims it: not yet known to fit into an array. */
public record Extents(long depth, long height, long width) {
  /** Takes height × width, or depth × height × width. */
  public static Extents of(Shape shape) {
    int rank = shape.rank();
    if ((rank != 2 && rank != 3) || shape.size() == 0) {
      throw new IllegalArgumentException(
          "Expected a non-empty height x width or depth x height x width, not " + shape + ".");
    }
    return new Extents(
        rank == 3 ? shape.extent(0) : 1, shape.extent(rank - 2), shape.extent(rank - 1));
  }

  /** Returns the shape of a plane, which has no depth axis for a single slice. */
  public Shape shape() {
    return depth == 1
        ? Shape.of((int) height, (int) width)
        : Shape.of((int) depth, (int) height, (int) width);
  }

  public Extents withDepth(long slices) {
    return new Extents(slices, height, width);
  }

  /** Returns words for a message, with the width first as viewers give it. */
  public String description() {
    return (depth == 1 ? "" : depth + " slices of ") + width + " x " + height + " pixels";
  }

  /** Returns the whole image, whose sides have been checked. */
  public Region region() {
    return Region.of((int) depth, (int) height, (int) width);
  }

  /** Names the pixel at a row-major index of a region in a message. */
  public String place(Region region, long index) {
    long rows = index / region.width();
    return "the pixel at "
        + (depth == 1 ? "" : "slice " + (region.slice() + rows / region.height()) + ", ")
        + "row "
        + (region.row() + rows % region.height())
        + ", column "
        + (region.column() + index % region.width())
        + " (counted from 0)";
  }
}
