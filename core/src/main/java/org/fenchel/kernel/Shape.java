package org.fenchel.kernel;

import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The extents of a row-major array, slowest axis first. Immutable. */
public final class Shape {
  /** The most elements that one contiguous array can hold. */
  public static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private final int[] extents;
  private final int size;

  private Shape(int[] extents) {
    long product = 1;
    for (int extent : extents) {
      if (extent < 0) {
        throw new IllegalArgumentException("Negative extent in " + Arrays.toString(extents) + ".");
      }
      product = Math.min(product * extent, MAX_SIZE + 1L);
    }
    if (product > MAX_SIZE) {
      throw new IllegalArgumentException(
          "An array of " + Arrays.toString(extents) + " has more than " + MAX_SIZE + " elements.");
    }
    this.extents = extents;
    this.size = (int) product;
  }

  /** Returns the shape with these extents, of which there must be at least one. */
  public static Shape of(int... extents) {
    if (extents.length == 0) {
      throw new IllegalArgumentException("A shape needs at least one axis.");
    }
    return new Shape(extents.clone());
  }

  /** Returns the number of axes. */
  public int rank() {
    return extents.length;
  }

  /** Returns the length of an axis. */
  public int extent(int axis) {
    return extents[axis];
  }

  /** Returns the number of elements between neighbours along an axis. */
  public int stride(int axis) {
    Objects.checkIndex(axis, extents.length);
    int stride = 1;
    for (int later = axis + 1; later < extents.length; later++) {
      stride *= extents[later];
    }
    return stride;
  }

  /** Returns the number of elements. */
  public int size() {
    return size;
  }

  /** Returns this shape with another length of the first axis. */
  public Shape withRows(int rows) {
    int[] changed = extents.clone();
    changed[0] = rows;
    return new Shape(changed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Shape shape && Arrays.equals(extents, shape.extents);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(extents);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" x ");
    for (int extent : extents) {
      text.add(Integer.toString(extent));
    }
    return text.toString();
  }
}
