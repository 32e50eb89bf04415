package org.fenchel.function.internal.norm;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/**
 * {@code f(x) = w‖x‖} for some norm. Its conjugate is the indicator of the dual norm's ball of
 * radius {@code w}, so the projection onto that ball gives both proxes.
 */
public abstract class Norm extends Oracle {
  /** Keeps a rescaled point inside the ball although its norm and the scaling are rounded. */
  private static final double MARGIN = 1 - 0x1p-48;

  private final double weight;
  private final Temporary projection = new Temporary();

  Norm(String name, double weight, Trait... more) {
    super(
        name,
        Trait.with(
            Trait.of(SUBGRADIENT, FINITE, PROX, CONJUGATE, NON_NEGATIVE, COERCIVE, HOMOGENEOUS),
            true,
            more));
    this.weight = weight;
  }

  /** Returns the largest fraction, up to 1, of a point of this norm that lies in a ball. */
  public static double scaleInto(double radius, double norm) {
    return norm <= radius * MARGIN ? 1 : radius * MARGIN / norm;
  }

  public final double weight() {
    return weight;
  }

  /** Returns an array like {@code x}, which {@link #prox} overwrites too. */
  final Tensor scratch(Tensor x) {
    return projection.like(x);
  }

  abstract double norm(Tensor x);

  abstract double dualNorm(Tensor y);

  /** Sets {@code out}, which is not {@code x}, to a subgradient of the norm without its weight. */
  abstract void direction(Tensor x, Tensor out);

  /** Sets {@code out}, which may be {@code y}, to the nearest point of the dual norm's ball. */
  abstract void project(double radius, Tensor y, Tensor out);

  abstract Norm withWeight(double other);

  @Override
  public final double value(Tensor x) {
    return weight * norm(x);
  }

  @Override
  public final double gradient(Tensor x, Tensor out) {
    direction(x, out);
    out.scale(weight, out);
    return value(x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    project(gamma * weight, x, projection.like(x));
    out.combine(1, x, -1, projection.like(x));
  }

  @Override
  public final double conjugateValue(Tensor y) {
    return inside(dualNorm(y) - weight, weight);
  }

  @Override
  public final void conjugateProx(double sigma, Tensor y, Tensor out) {
    project(weight, y, out);
  }

  @Override
  public final double feasibleScale(Tensor y) {
    return scaleInto(weight, dualNorm(y));
  }

  @Override
  public final Oracle times(double a) {
    return withWeight(a * weight);
  }

  @Override
  protected final Oracle copyIn(Site site) {
    return withWeight(weight);
  }
}
