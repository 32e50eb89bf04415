package org.fenchel.kernel.internal;

import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fenchel.kernel.Shape;

/** Walks over the elements of an array on the host, for work that is done once before a solve. */
public final class NdIndex {
  private static final int BETWEEN_POLLS = 1 << 16;

  private NdIndex() {}

  /** Takes an element's row-major index and its coordinates, which are valid during the call. */
  public interface Visitor {
    void visit(int index, int[] at);
  }

  public static void forEach(Shape shape, Visitor visitor) {
    int[] at = new int[shape.rank()];
    for (int index = 0; index < shape.size(); index++) {
      visitor.visit(index, at);
      if (index % BETWEEN_POLLS == BETWEEN_POLLS - 1) {
        Deadline.poll(16L * BETWEEN_POLLS);
      }
      for (int axis = at.length - 1; axis >= 0 && ++at[axis] == shape.extent(axis); axis--) {
        at[axis] = 0;
      }
    }
  }

  /** Returns the row-major index of the element whose coordinate on each axis is given. */
  public static int index(Shape shape, IntUnaryOperator coordinate) {
    int index = 0;
    for (int axis = 0; axis < shape.rank(); axis++) {
      index = index * shape.extent(axis) + coordinate.applyAsInt(axis);
    }
    return index;
  }

  /** Returns a new {@code f64} array whose elements are a function of their coordinates. */
  public static Dense tabulate(Shape shape, ToDoubleFunction<int[]> function) {
    double[] values = new double[shape.size()];
    forEach(shape, (index, at) -> values[index] = function.applyAsDouble(at));
    return Dense.wrap(values, shape);
  }

  /** Returns one number for each axis of a shape. */
  public static int[] perAxis(Shape shape, IntUnaryOperator function) {
    return IntStream.range(0, shape.rank()).map(function).toArray();
  }
}
