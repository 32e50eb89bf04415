package org.fenchel.operator;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;

/**
 * A linear map {@code K} with its adjoint and a bound on its norm. {@link Operators} makes them.
 *
 * <p>An operator is immutable and can serve many solves at once. Only Fenchel implements this
 * interface, and it may gain methods. Shapes that do not fit are refused with an {@link
 * IllegalArgumentException}.
 */
public interface LinearOperator {
  /** Returns the shape of each block of an argument. */
  List<Shape> inputShapes();

  /** Returns the shape of each block of a result. */
  List<Shape> outputShapes();

  /** Returns {@code Kx} as a new tensor, in the precision of {@code x}. */
  Tensor apply(Tensor x);

  /**
   * Returns a number that is at least {@code ‖K‖₂}. It is exact for a dense matrix with at most 512
   * rows or columns. For larger ones, and beyond 64 for sparse matrices and the user's own
   * operators, it is a Lanczos estimate plus 2.6%, which falls short with a probability below 1e-9.
   * Combinations add and multiply the bounds of their parts.
   */
  double normBound();

  /** Returns {@code Kᵀ}. */
  LinearOperator adjoint();

  /** Returns {@code K + other}. */
  LinearOperator plus(LinearOperator other);

  /** Returns {@code factor·K}. */
  LinearOperator times(double factor);

  /** Returns the product {@code K·other}, which applies {@code other} first. */
  LinearOperator times(LinearOperator other);

  /** Returns this operator with a bound on its norm that the caller declares. */
  LinearOperator withNormBound(double bound);

  /**
   * Returns this operator marked as a tight frame, {@code KKᵀ = νI}, so that a function composed
   * with it keeps its proximal map.
   *
   * @throws IllegalArgumentException if {@code KKᵀ} is found to be off {@code νI} by a relative
   *     error above 1e-6
   */
  LinearOperator asTightFrame();
}
