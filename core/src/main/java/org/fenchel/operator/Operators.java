package org.fenchel.operator;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.DenseOperator;
import org.fenchel.operator.internal.Diagonal;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.Mask;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.operator.internal.Repeated;
import org.fenchel.operator.internal.SparseOperator;
import org.fenchel.operator.internal.Stack;
import org.fenchel.operator.internal.UserOperator;
import org.fenchel.operator.internal.transform.Convolution;
import org.fenchel.operator.internal.transform.FourierOperator;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.operator.internal.transform.Wavelet;

/**
 * The linear operators. They wrap the caller's arrays, which must not change afterwards, and refuse
 * data that is empty or not finite with an {@link IllegalArgumentException}.
 */
public final class Operators {
  private Operators() {}

  /** Returns the product of a two-dimensional tensor with a vector. */
  public static LinearOperator dense(Tensor matrix) {
    if (matrix.blocks().size() != 1 || matrix.shape().rank() != 2) {
      throw new IllegalArgumentException("A matrix has two axes, unlike " + matrix + ".");
    }
    return new OperatorHandle(new DenseOperator(Dense.of(Arguments.finite("The matrix", matrix))));
  }

  /** Returns the product with a matrix given row by row, which is copied. */
  public static LinearOperator dense(double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    double[] values = new double[Shape.of(rows.length, columns).size()];
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != columns) {
        throw new IllegalArgumentException(
            "Row " + row + " has " + rows[row].length + " entries, but row 0 has " + columns + ".");
      }
      System.arraycopy(rows[row], 0, values, row * columns, columns);
    }
    return dense(Tensor.wrap(values, rows.length, columns));
  }

  /** Returns the product of a sparse matrix with a vector. */
  public static LinearOperator sparse(SparseMatrix matrix) {
    Arguments.positive("The number of rows", matrix.rows());
    Arguments.positive("The number of columns", matrix.columns());
    if (matrix.entries() > 0) {
      Arguments.finite("The matrix", Tensor.wrap(matrix.values()));
    }
    return new OperatorHandle(new SparseOperator(matrix));
  }

  /** Returns the identity on arrays of one shape. */
  public static LinearOperator identity(Shape shape) {
    return new OperatorHandle(new Identity(Space.of(notEmpty(shape))));
  }

  /** Returns the element-wise product with {@code entries}, on tensors of their layout. */
  public static LinearOperator diagonal(Tensor entries) {
    return new OperatorHandle(new Diagonal(Arguments.finite("The diagonal", entries)));
  }

  /**
   * Returns the map from an array to the vector of its kept elements, in row-major order. Its
   * adjoint puts them back among zeros. It is a tight frame.
   */
  public static LinearOperator mask(Shape shape, boolean[] kept) {
    if (kept.length != shape.size()) {
      throw new IllegalArgumentException(
          "A mask of " + shape + " needs " + shape.size() + " flags, not " + kept.length + ".");
    }
    int[] positions = IntStream.range(0, kept.length).filter(i -> kept[i]).toArray();
    Arguments.positive("The number of kept elements", positions.length);
    return new OperatorHandle(new Mask(shape, positions));
  }

  /**
   * Returns the gradient of a signal, image or volume: one block per axis, of forward differences
   * that are zero past the last index.
   */
  public static LinearOperator gradient(Shape shape) {
    return gradient(shape, 1);
  }

  /** Returns the gradients of several blocks of one shape: for each in turn, one block per axis. */
  public static LinearOperator gradient(Shape shape, int channels) {
    Arguments.positive("The number of channels", channels);
    return new OperatorHandle(new Gradient(notEmpty(shape), channels));
  }

  /**
   * Returns the unitary Fourier transform of complex arrays of one to three axes: two blocks, the
   * real and the imaginary part. Frequency {@code k} is at index {@code k mod n}, as in NumPy's
   * {@code fftn} with {@code norm="ortho"}.
   */
  public static LinearOperator fourier(Shape shape) {
    return new OperatorHandle(new FourierOperator(upToThreeAxes(shape)));
  }

  /**
   * Returns the kept coefficients of the unitary Fourier transform, as two vectors. It is a tight
   * frame.
   */
  public static LinearOperator partialFourier(Shape shape, boolean[] kept) {
    return repeated(mask(shape, kept), 2).times(fourier(shape));
  }

  /**
   * Returns the convolution of arrays of one to three axes with a kernel of as many, whose centre
   * is at half its extents, rounded down. Small kernels are applied directly, and large ones by
   * FFT.
   */
  public static LinearOperator convolution(Shape shape, Tensor kernel, Border border) {
    Dense taps = Dense.of(Arguments.finite("The kernel", kernel));
    return new OperatorHandle(
        Convolution.of(upToThreeAxes(shape), taps, Objects.requireNonNull(border)));
  }

  /**
   * Returns the orthogonal, periodic Daubechies wavelet transform of arrays of one to three axes
   * and any size. The coarsest coefficients are in the leading corner.
   *
   * @param moments the number of vanishing moments, from 1, which is Haar's wavelet, to 10
   * @param levels how often to halve. Halving ends by itself at one element
   */
  public static LinearOperator wavelet(Shape shape, int moments, int levels) {
    Arguments.between("The number of vanishing moments", 0, moments, 11);
    Arguments.positive("The number of levels", levels);
    return new OperatorHandle(new Wavelet(upToThreeAxes(shape), moments, levels));
  }

  /** Returns {@code (x₁, x₂, …) ↦ (Kx₁, Kx₂, …)}, such as one blur of each colour plane. */
  public static LinearOperator repeated(LinearOperator operator, int copies) {
    Arguments.positive("The number of copies", copies);
    return new OperatorHandle(Repeated.of(OperatorHandle.open(operator), copies));
  }

  /** Returns {@code x ↦ (K₁x, K₂x, …)}, whose result has the blocks of each in turn. */
  public static LinearOperator stack(LinearOperator... operators) {
    Arguments.positive("The number of operators", operators.length);
    return new OperatorHandle(Stack.of(Stream.of(operators).map(OperatorHandle::open).toList()));
  }

  /** Returns {@code (x₁, x₂, …) ↦ K₁x₁ + K₂x₂ + …}, for a variable made of several blocks. */
  public static LinearOperator sideBySide(LinearOperator... operators) {
    return stack(Stream.of(operators).map(LinearOperator::adjoint).toArray(LinearOperator[]::new))
        .adjoint();
  }

  /**
   * Returns the caller's own operator on vectors. Each map reads its first array and fills its
   * second, which starts as zeros. It must not change the first or keep either. The maps run on the
   * host, whatever the back end.
   */
  public static LinearOperator of(
      int rows,
      int columns,
      BiConsumer<double[], double[]> forward,
      BiConsumer<double[], double[]> adjoint) {
    Arguments.positive("The number of rows", rows);
    Arguments.positive("The number of columns", columns);
    return new OperatorHandle(
        new UserOperator(
            rows, columns, Objects.requireNonNull(forward), Objects.requireNonNull(adjoint)));
  }

  private static Shape upToThreeAxes(Shape shape) {
    if (shape.rank() > 3) {
      throw new IllegalArgumentException(
          "This operator takes one to three axes, unlike " + shape + ".");
    }
    return notEmpty(shape);
  }

  private static Shape notEmpty(Shape shape) {
    Arguments.positive("The number of elements", shape.size());
    return shape;
  }
}
