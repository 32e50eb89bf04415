package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.CONJUGATE_GRADIENT;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code f*}, for which each ability and trait of {@code f} turns into its dual. */
public final class Conjugate extends Oracle {
  private final Oracle f;

  public Conjugate(Oracle f) {
    super(f instanceof Norm ? "the dual ball of " + f : "the conjugate of " + f, dualTraits(f));
    this.f = f;
  }

  private static Set<Trait> dualTraits(Oracle f) {
    Set<Trait> traits = Trait.with(Trait.inherited(List.of(f), PROX, ELEMENTWISE), true, CONJUGATE);
    traits = Trait.with(traits, f.has(HOMOGENEOUS), INDICATOR, NON_NEGATIVE);
    traits = Trait.with(traits, f.has(INDICATOR), HOMOGENEOUS);
    traits = Trait.with(traits, f.has(FINITE), COERCIVE, SUPERCOERCIVE);
    traits = Trait.with(traits, f.has(SUPERCOERCIVE), FINITE);
    traits = Trait.with(traits, f.has(CONJUGATE_GRADIENT), SUBGRADIENT, GRADIENT, FINITE);
    return Trait.with(traits, f.has(GRADIENT) && f.has(FINITE), CONJUGATE_GRADIENT);
  }

  @Override
  public Optional<Space> domain() {
    return f.domain();
  }

  @Override
  public void check(Space space) {
    f.check(space);
  }

  @Override
  public double smoothness() {
    return 1 / f.strongConvexity();
  }

  @Override
  public double strongConvexity() {
    return f.smoothness() > 0 ? 1 / f.smoothness() : 0;
  }

  @Override
  public double value(Tensor y) {
    return f.conjugateValue(y);
  }

  @Override
  public double gradient(Tensor y, Tensor out) {
    f.conjugateGradient(y, out);
    return value(y);
  }

  @Override
  public void prox(double gamma, Tensor y, Tensor out) {
    f.conjugateProx(gamma, y, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor x, Tensor out) {
    f.prox(sigma, x, out);
  }

  @Override
  public double conjugateValue(Tensor x) {
    return f.value(x);
  }

  @Override
  public void conjugateGradient(Tensor x, Tensor out) {
    f.gradient(x, out);
  }

  @Override
  public Oracle conjugate() {
    return f;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Conjugate(f.placedIn(site));
  }
}
