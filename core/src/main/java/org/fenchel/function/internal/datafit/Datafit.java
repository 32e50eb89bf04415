package org.fenchel.function.internal.datafit;

import java.io.Serializable;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;

/**
 * A convex loss {@code φ(t) ≥ 0} of one prediction {@code z}. For a classifier {@code t} is the
 * margin {@code yz}, with {@code y = ±1}, and otherwise it is the residual {@code z − y}.
 *
 * <p>The formulas work on each element of an array, through the kernel layer. They may overwrite
 * {@code scratch}, and leave their argument as it is. Targets, weights and sums are the caller's.
 */
public interface Datafit extends Serializable {
  /** Returns what messages call it, such as "the hinge loss". */
  String name();

  /** Returns whether its argument is the margin. */
  boolean isClassification();

  /** Returns the largest {@code φ″}, or +∞ if {@code φ} has a kink. */
  double smoothness();

  /** Returns the infimum of {@code φ′}, which is the lower end of the conjugate's domain. */
  double leastSlope();

  /** Returns the supremum of {@code φ′}, which is the upper end of the conjugate's domain. */
  double greatestSlope();

  /** Sets {@code out = φ(t)}. */
  void value(Tensor t, Tensor out, Tensor scratch);

  /** Sets {@code out = φ′(t)}, or at a kink a subgradient. */
  void derivative(Tensor t, Tensor out, Tensor scratch);

  /** Sets {@code out = φ″(t)}, from either side where that jumps. */
  void curvature(Tensor t, Tensor out, Tensor scratch);

  /**
   * Sets {@code out = φ*(s)}, for an {@code s} in the domain. Lower bounds rest on it, so each
   * element must be right to a few roundings of its own size.
   */
  void conjugate(Tensor s, Tensor out, Tensor scratch);

  /**
   * Sets {@code out = φ″} from {@code s = φ′} if that is much cheaper, and returns whether it did.
   * It only steers a line search, so a tiny curvature may come out as 0.
   */
  default boolean curvatureFromSlope(Tensor s, Tensor out) {
    return false;
  }

  /** Returns whether {@code φ″} is constant, so that a Hessian can be kept. */
  default boolean isQuadratic() {
    return false;
  }

  /** Returns {@code t ↦ φ(unit·t)/unit²}, if that is known. It lets methods rescale the target. */
  default Optional<Datafit> inUnitsOf(double unit) {
    return Optional.empty();
  }

  /** Returns the sum of the losses against these targets, as a function for general methods. */
  default Oracle against(Tensor targets) {
    Oracle sum = new DatafitOracle(this, isClassification() ? targets : null);
    return isClassification() ? sum : sum.shiftedBy(targets);
  }

  /** A loss that also serves the methods that need a prox. */
  interface Proximable extends Datafit {
    /** Sets {@code out = argmin φ(x) + (x − t)²/2γ}. */
    void prox(double gamma, Tensor t, Tensor out, Tensor scratch);

    /** The same for {@code φ*}. The result lies exactly in its domain. */
    void conjugateProx(double sigma, Tensor s, Tensor out, Tensor scratch);
  }
}
