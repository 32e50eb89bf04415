package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.CONJUGATE_GRADIENT;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.jspecify.annotations.Nullable;

/** {@code f(x) = w‖x − c‖²/2}, where {@code c} is the origin unless it is given. */
public final class SquaredDistance extends Oracle {
  private final double weight;
  private final @Nullable Tensor centre;

  public SquaredDistance(double weight, @Nullable Tensor centre) {
    super(
        centre == null ? "the squared ℓ2 norm" : "a squared distance",
        Trait.smooth(
            PROX,
            CONJUGATE,
            CONJUGATE_GRADIENT,
            NON_NEGATIVE,
            COERCIVE,
            SUPERCOERCIVE,
            QUADRATIC,
            ELEMENTWISE));
    this.weight = weight;
    this.centre = centre;
  }

  public double weight() {
    return weight;
  }

  public Optional<Tensor> centre() {
    return Optional.ofNullable(centre);
  }

  @Override
  public Optional<Space> domain() {
    return centre().map(Space::of);
  }

  @Override
  public double smoothness() {
    return weight;
  }

  @Override
  public double strongConvexity() {
    return weight;
  }

  /** Sets {@code out = a·x + b·c}. */
  public void mix(double a, Tensor x, double b, Tensor out) {
    if (centre == null) {
      out.scale(a, x);
    } else {
      out.combine(a, x, b, centre);
    }
  }

  @Override
  public double value(Tensor x) {
    return weight * (centre == null ? x.dot(x) : x.squaredDistance(centre)) / 2;
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    mix(weight, x, -weight, out);
    return value(x);
  }

  @Override
  public double cancellation(Tensor x) {
    return 4 * x.precision().epsilon() * weight * x.dot(x);
  }

  @Override
  public void hessianAt(Tensor x) {}

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    out.scale(weight, v);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // (x + γwc) / (1 + γw)
    double t = gamma * weight;
    mix(1 / (1 + t), x, t / (1 + t), out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    // ‖y‖²/2w + ⟨y, c⟩
    return y.dot(y) / (2 * weight) + (centre == null ? 0 : y.dot(centre));
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    mix(1 / weight, y, 1, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // (y − σc)·w / (w + σ)
    double share = weight / (weight + sigma);
    mix(share, y, -sigma * share, out);
  }

  @Override
  public Oracle times(double a) {
    return new SquaredDistance(a * weight, centre);
  }

  @Override
  public Oracle shiftedBy(Tensor offset) {
    return centre == null ? new SquaredDistance(weight, offset) : super.shiftedBy(offset);
  }

  @Override
  public Oracle composedWith(Operator operator) {
    return new LeastSquares(this, operator);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new SquaredDistance(weight, centre == null ? null : site.place(centre));
  }
}
