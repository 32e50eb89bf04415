package org.fenchel.function.internal.norm;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.Arrays;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code Σ wᵢ|xᵢ|}, whose conjugate is the indicator of {@code |yᵢ| ≤ wᵢ}. */
public final class WeightedL1Norm extends Oracle {
  private final Tensor weights;
  private final double least;
  private final Temporary bound = new Temporary();
  private final Temporary work = new Temporary();

  private WeightedL1Norm(Tensor weights, double least) {
    super(
        "the weighted ℓ1 norm",
        Trait.with(
            Trait.of(SUBGRADIENT, FINITE, PROX, CONJUGATE, NON_NEGATIVE, HOMOGENEOUS, ELEMENTWISE),
            least > 0,
            COERCIVE));
    this.weights = weights;
    this.least = least;
  }

  public static Oracle of(Tensor weights) {
    double least = Arrays.stream(weights.toDoubleArray()).min().orElseThrow();
    return new WeightedL1Norm(weights, Arguments.nonNegative("The smallest weight", least));
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(weights));
  }

  @Override
  public double value(Tensor x) {
    work.like(x).multiply(weights, x);
    return work.like(x).norm1();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    Elementwise.sign(x, out);
    out.multiply(weights, out);
    return out.dot(x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    clamp(gamma, x, work.like(x));
    out.combine(1, x, -1, work.like(x));
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor excess = work.like(y);
    prox(1, y, excess);
    return inside(excess.normInfinity(), weights.normInfinity());
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    clamp(1, y, out);
  }

  /** Sets {@code out} to the nearest point with {@code |outᵢ| ≤ t·wᵢ}. */
  private void clamp(double t, Tensor x, Tensor out) {
    Tensor edge = bound.like(x);
    edge.scale(t, weights);
    Elementwise.minimum(x, edge, out);
    edge.scale(-1, edge);
    Elementwise.maximum(out, edge, out);
  }

  @Override
  public double feasibleScale(Tensor y) {
    // A free element allows only 0, and the least normal divisor keeps 0/0 from being NaN.
    double tiny = y.precision() == Precision.F32 ? Float.MIN_NORMAL : Double.MIN_NORMAL;
    ProximalMaps.clamp(weights, tiny, Double.POSITIVE_INFINITY, work.like(y));
    work.like(y).divide(y, work.like(y));
    return Norm.scaleInto(1, work.like(y).normInfinity());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new WeightedL1Norm(site.place(weights), least);
  }
}
