package org.fenchel.kernel.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;

/** The layout of a tensor: the shape of each of its blocks. */
public record Space(List<Shape> blocks) {
  public Space {
    blocks = List.copyOf(blocks);
  }

  public static Space of(Shape shape) {
    return new Space(List.of(shape));
  }

  public static Space of(Tensor tensor) {
    return new Space(tensor.blocks().stream().map(Tensor::shape).toList());
  }

  public static Space vector(int length) {
    return of(Shape.of(length));
  }

  /** Returns the space whose blocks are those of the factors, one after another. */
  public static Space product(List<Space> factors) {
    return new Space(factors.stream().flatMap(factor -> factor.blocks.stream()).toList());
  }

  /** Returns the blocks {@code first} to {@code first + count − 1} of a tensor, as a view. */
  public static Tensor blocks(Tensor tensor, int first, int count) {
    List<Dense> all = Dense.blocksOf(tensor);
    return count == 1 ? all.get(first) : Blocks.of(all.subList(first, first + count));
  }

  public int count() {
    return blocks.size();
  }

  public long size() {
    return blocks.stream().mapToLong(Shape::size).sum();
  }

  /** Returns a tensor of this layout that shares the memory of one contiguous array. */
  public Tensor over(Dense flat) {
    List<Dense> views = new ArrayList<>();
    int start = 0;
    for (Shape shape : blocks) {
      views.add(flat.view(start, shape));
      start += shape.size();
    }
    return Blocks.of(views);
  }

  /** Returns this space, after checking that {@code other} is the same. */
  public Space matching(String mine, Space other, String theirs) {
    if (!equals(other)) {
      throw new IllegalArgumentException(
          "Shapes do not match: " + mine + " " + this + ", but " + theirs + " " + other + ".");
    }
    return this;
  }

  @Override
  public String toString() {
    return blocks.stream().map(shape -> "[" + shape + "]").collect(Collectors.joining(" + "));
  }
}
