package org.fenchel.operator.internal;

import java.util.Optional;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/**
 * A linear map {@code K} as solvers use it.
 *
 * <p>What a user builds is a description, which threads may share. Only the copy that {@link
 * #placedIn} returns may be applied: it has its data on the device, and scratch space of its own.
 */
public interface Operator {
  Space input();

  Space output();

  /** Sets {@code out = K·x}. The two must not overlap. */
  void apply(Tensor x, Tensor out);

  /** Sets {@code out = Kᵀ·y}. The two must not overlap. */
  void applyAdjoint(Tensor y, Tensor out);

  /** Returns a number that is at least {@code ‖K‖}. */
  double normBound();

  /** Returns a number {@code c} with {@code ‖Kx‖ ≥ c‖x‖}. */
  default double leastGain() {
    return 0;
  }

  /** Returns the {@code ν} of {@code KKᵀ = νI}, or 0 if that is not known to hold. */
  default double frameConstant() {
    return 0;
  }

  /** Returns the {@code ν} of {@code KᵀK = νI}, or 0 if that is not known to hold. */
  default double isometryConstant() {
    return 0;
  }

  /** Returns whether {@code KᵀK} is one periodic convolution of each block of the input. */
  default boolean hasCirculantGram() {
    return false;
  }

  /** Returns the stored matrix of a placed operator, if it is one. */
  default Optional<Matrix> matrix() {
    return Optional.empty();
  }

  /** Returns the number of matrix entries that one product reads, for forecasts of work. */
  default long entries() {
    return 0;
  }

  /** Returns whether it is applied on the host, so that on a GPU every call would move arrays. */
  default boolean isOnHost() {
    return false;
  }

  Operator placedIn(Site site);
}
