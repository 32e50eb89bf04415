package org.fenchel.imaging;

import org.fenchel.kernel.Shape;

/**
 * A box of pixels: its first slice, row and column, and how many it has of each. A plain image has
 * one slice. Unlike a {@link Shape}, a region may have any number of pixels.
 */
public record Region(int slice, int row, int column, int depth, int height, int width) {
  /**
   * Checks the numbers.
   *
   * @throws IllegalArgumentException if the region starts before the origin, or is empty
   */
  public Region {
    if (Math.min(slice, Math.min(row, column)) < 0
        || Math.min(depth, Math.min(height, width)) < 1) {
      throw new IllegalArgumentException(
          "A region starts at or after the origin and is not empty, unlike %d x %d x %d pixels from (%d, %d, %d)."
              .formatted(depth, height, width, slice, row, column));
    }
  }

  /** Returns the whole of an image or volume of this size. */
  public static Region of(int depth, int height, int width) {
    return new Region(0, 0, 0, depth, height, width);
  }

  /** Returns the number of pixels. */
  public long size() {
    return Math.multiplyExact((long) depth * height, width);
  }

  /**
   * Returns the shape of a tensor that holds the region: height × width if it has one slice.
   *
   * @throws IllegalArgumentException if it has more pixels than an array holds
   */
  public Shape shape() {
    return depth == 1 ? Shape.of(height, width) : Shape.of(depth, height, width);
  }

  /** Returns whether every pixel of another region is in this one. */
  public boolean contains(Region other) {
    return holds(slice, depth, other.slice, other.depth)
        && holds(row, height, other.row, other.height)
        && holds(column, width, other.column, other.width);
  }

  private static boolean holds(long start, long extent, long otherStart, long otherExtent) {
    return start <= otherStart && otherStart + otherExtent <= start + extent;
  }
}
