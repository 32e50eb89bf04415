package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/**
 * A sum of functions of single elements, confined to a bounded box. In one dimension the
 * constrained minimum is the free one clamped, which gives the prox and also the conjugate.
 */
public final class Boxed extends Oracle {
  /** With a step this long, the prox's quadratic term is negligible over the box. */
  private static final double INFINITE_STEP = 1e30;

  private final Oracle f;
  private final Oracle box;
  private final Temporary best = new Temporary();

  /** The box must meet the function's domain. */
  public Boxed(Oracle f, Oracle box) {
    super(
        f + " in a box",
        Trait.with(
            Trait.with(Trait.inherited(List.of(f), NON_NEGATIVE), box.has(Trait.WIDE), Trait.WIDE),
            true,
            PROX,
            CONJUGATE,
            COERCIVE,
            SUPERCOERCIVE,
            ELEMENTWISE));
    this.f = f;
    this.box = box;
  }

  @Override
  public Optional<Space> domain() {
    return f.domain().or(box::domain);
  }

  @Override
  public double strongConvexity() {
    return f.strongConvexity();
  }

  @Override
  public double value(Tensor x) {
    return f.value(x) + box.value(x);
  }

  @Override
  public double cancellation(Tensor x) {
    return f.cancellation(x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    f.prox(gamma, x, out);
    box.prox(gamma, out, out);
  }

  /** It is for certificates, which work in {@code f64}. */
  @Override
  public double conjugateValue(Tensor y) {
    // argmax ⟨x, y⟩ − f(x) is the limit of prox_tf(ty).
    Tensor x = best.like(y);
    x.scale(INFINITE_STEP, y);
    prox(INFINITE_STEP, x, x);
    return x.dot(y) - f.value(x);
  }

  /**
   * Returns the factor that scales {@code y} into the domain of the unboxed function's conjugate.
   * There the conjugate does not grow with the box's width.
   */
  public double feasibleScaleWithoutBox(Tensor y) {
    return f.has(COERCIVE) ? f.feasibleScale(y) : 1;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Boxed(f.placedIn(site), box.placedIn(site));
  }
}
