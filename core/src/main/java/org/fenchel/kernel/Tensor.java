package org.fenchel.kernel;

import java.util.List;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;

/**
 * An array of real numbers with a shape, a precision and a device.
 *
 * <p>A tensor is either one contiguous row-major array or a list of such <em>blocks</em>: the
 * channels of a colour image, the components of a gradient field. Arithmetic treats the blocks as
 * one long vector.
 *
 * <p>Arithmetic writes into the receiver, which may also be an operand, and allocates no arrays.
 * Operands must agree in shape, precision and device, or the call throws {@link
 * IllegalArgumentException}. A tensor is not safe to write from two threads at once.
 *
 * <p>Only Fenchel implements this interface, and it may gain methods.
 */
public interface Tensor {
  /** Wraps an array without copying it. With no extents it is a vector. */
  static Tensor wrap(float[] values, int... extents) {
    return Dense.wrap(values, extents.length == 0 ? Shape.of(values.length) : Shape.of(extents));
  }

  /** Wraps an array without copying it. With no extents it is a vector. */
  static Tensor wrap(double[] values, int... extents) {
    return Dense.wrap(values, extents.length == 0 ? Shape.of(values.length) : Shape.of(extents));
  }

  /** Returns a new array of zeros on the host. */
  static Tensor zeros(Shape shape, Precision precision) {
    return Dense.onHost(shape, precision);
  }

  /**
   * Joins tensors of one precision and device without copying them. Blocks of blocks are flattened,
   * and a single block is returned as it is.
   */
  static Tensor ofBlocks(List<? extends Tensor> blocks) {
    return Blocks.of(blocks);
  }

  /** Returns the shape, or for several blocks the shape that they all have. */
  Shape shape();

  /** Returns the number of elements in all blocks. */
  long size();

  /** Returns the format of the elements. */
  Precision precision();

  /** Returns where the elements live. */
  Device device();

  /** Returns the contiguous blocks, which share this tensor's memory. */
  List<? extends Tensor> blocks();

  /** Returns a view of the indices {@code from} to {@code to − 1} of each block's first axis. */
  Tensor slice(int from, int to);

  /** Returns a view of each block with another shape of the same size. */
  Tensor reshape(Shape shape);

  /** Returns a copy on the host, rounded to the given precision. */
  Tensor copy(Precision precision);

  /** Returns a copy of the elements, block after block. */
  double[] toDoubleArray();

  /** Returns a copy of the elements, block after block, rounded to {@code float}. */
  float[] toFloatArray();

  /** Sets every element to {@code value}. */
  void fill(double value);

  /** Sets this to {@code x}, which may have the other precision. */
  void assign(Tensor x);

  /** Sets this to {@code a·x}. */
  void scale(double a, Tensor x);

  /** Sets this to {@code a·x + b·y}. */
  void combine(double a, Tensor x, double b, Tensor y);

  /** Adds {@code a·(x − y)} to this. */
  void addScaledDifference(double a, Tensor x, Tensor y);

  /** Sets this to the element-wise product of {@code x} and {@code y}. */
  void multiply(Tensor x, Tensor y);

  /** Sets this to the element-wise quotient of {@code x} and {@code y}. */
  void divide(Tensor x, Tensor y);

  /** Sets this to {@code exp(x)}. Results near the subnormal range may be flushed to zero. */
  void exp(Tensor x);

  /** Returns {@code Σ xᵢ}. */
  double sum();

  /** Returns {@code Σ xᵢyᵢ}. */
  double dot(Tensor y);

  /** Returns {@code Σ (xᵢ − yᵢ)²}. */
  double squaredDistance(Tensor y);

  /** Returns {@code Σ |xᵢ|}. */
  double norm1();

  /** Returns {@code √(Σ xᵢ²)}. */
  default double norm2() {
    return Math.sqrt(dot(this));
  }

  /** Returns {@code max |xᵢ|}, which is NaN if any element is. */
  double normInfinity();
}
