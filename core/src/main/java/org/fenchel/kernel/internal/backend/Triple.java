package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Shape;

/** Extents or coordinates on three axes, of which an array of lower rank has the last ones. */
public record Triple(int planes, int rows, int columns) {
  public static Triple extents(Shape shape) {
    int rank = shape.rank();
    return new Triple(
        rank > 2 ? shape.extent(rank - 3) : 1,
        rank > 1 ? shape.extent(rank - 2) : 1,
        shape.extent(rank - 1));
  }

  public static Triple point(int[] coordinates) {
    int rank = coordinates.length;
    return new Triple(
        rank > 2 ? coordinates[rank - 3] : 0,
        rank > 1 ? coordinates[rank - 2] : 0,
        coordinates[rank - 1]);
  }

  public int along(int axis) {
    return axis == 0 ? planes : axis == 1 ? rows : columns;
  }

  public int size() {
    return planes * rows * columns;
  }

  /** Returns the position of an element in a row-major array of these extents. */
  public int index(int plane, int row, int column) {
    return (plane * rows + row) * columns + column;
  }

  /** Returns the coordinates of a position in a row-major array of these extents. */
  public Triple locate(int index) {
    return new Triple(index / columns / rows, index / columns % rows, index % columns);
  }

  /**
   * Returns where a coordinate falls on an axis that wraps round, or −1 outside one that does not.
   */
  public static int fold(long coordinate, int extent, boolean periodic) {
    if (coordinate >= 0 && coordinate < extent) {
      return (int) coordinate;
    }
    return periodic ? Math.floorMod(coordinate, extent) : -1;
  }
}
