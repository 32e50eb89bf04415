package org.fenchel.function.internal.calculus;

import java.util.Optional;
import java.util.Set;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;

/** A function made from one other. Whatever a rule does not override is that function's. */
abstract class Derived extends Oracle {
  final Oracle f;

  Derived(String name, Set<Trait> traits, Oracle f) {
    super(name, traits);
    this.f = f;
  }

  /** Returns the function that this one is made from. */
  public final Oracle inner() {
    return f;
  }

  @Override
  public Optional<Space> domain() {
    return f.domain();
  }

  @Override
  public void check(Space space) {
    super.check(space);
    f.check(space);
  }

  @Override
  public double smoothness() {
    return f.smoothness();
  }

  @Override
  public double strongConvexity() {
    return f.strongConvexity();
  }

  @Override
  public double cancellation(Tensor x) {
    return f.cancellation(x);
  }

  @Override
  public void hessianAt(Tensor x) {
    f.hessianAt(x);
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    f.hessianTimes(v, out);
  }

  @Override
  public void addHessian(double weight, HessianMatrix matrix) {
    f.addHessian(weight, matrix);
  }
}
