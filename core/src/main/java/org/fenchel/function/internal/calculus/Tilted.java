package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.LinearFunction;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code f(x) + ⟨a, x⟩} for an {@code f} with a prox. Its conjugate is {@code f*(y − a)}. */
public final class Tilted extends Derived {
  private final Tensor slope;
  private final Temporary moved = new Temporary();
  private final Temporary nearest = new Temporary();

  private Tilted(Oracle f, Tensor slope) {
    super(
        f + " plus a linear term",
        Trait.with(
            Trait.except(f, NON_NEGATIVE, INDICATOR, COERCIVE), f.has(SUPERCOERCIVE), COERCIVE),
        f);
    this.slope = slope;
  }

  public static Oracle of(Oracle f, Tensor slope) {
    return f.has(PROX) ? new Tilted(f, slope) : Sum.of(List.of(f, new LinearFunction(slope)));
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(slope));
  }

  @Override
  public double value(Tensor x) {
    return f.value(x) + x.dot(slope);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double value = f.gradient(x, out);
    out.combine(1, out, 1, slope);
    return value + x.dot(slope);
  }

  @Override
  public double cancellation(Tensor x) {
    nearest.like(x).multiply(x, slope);
    return nearest.like(x).norm1() + f.cancellation(x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    out.combine(1, x, -gamma, slope);
    f.prox(gamma, out, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    f.conjugateProx(sigma, moved(y), out);
    out.combine(1, out, 1, slope);
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor u = moved(y);
    double value = f.conjugateValue(u);
    if (value != Double.POSITIVE_INFINITY || !(f.has(HOMOGENEOUS) || f.has(INDICATOR))) {
      return value;
    }
    // The subtraction rounds at the size of y, which may dwarf the domain of f*.
    Tensor v = nearest.like(y);
    f.conjugateProx(vanishingStep(y), u, v);
    return inside(Math.sqrt(u.squaredDistance(v)), y.norm2()) == 0 ? f.conjugateValue(v) : value;
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    f.conjugateGradient(moved(y), out);
  }

  private Tensor moved(Tensor y) {
    moved.like(y).combine(1, y, -1, slope);
    return moved.like(y);
  }

  @Override
  public List<Term> terms(Space space) {
    return f instanceof Composed
        ? Sum.of(List.of(f, new LinearFunction(slope))).terms(space)
        : super.terms(space);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Tilted(f.placedIn(site), site.place(slope));
  }
}
