package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.Set;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Temporary;

/** A smooth sum of one function of each element, whose Hessian is therefore diagonal. */
abstract class DiagonalHessian extends Oracle {
  private final Temporary diagonal = new Temporary();

  DiagonalHessian(String name, Set<Trait> traits) {
    super(name, Trait.with(traits, true, SUBGRADIENT, GRADIENT, PROX, CONJUGATE, ELEMENTWISE));
  }

  /** Sets {@code out} to the second derivative at each element. */
  abstract void curvature(Tensor x, Tensor out);

  @Override
  public final void hessianAt(Tensor x) {
    curvature(x, diagonal.like(x));
  }

  @Override
  public final void hessianTimes(Tensor v, Tensor out) {
    out.multiply(diagonal.like(v), v);
  }
}
