package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code f(x) = ½Σ wᵢ(xᵢ − cᵢ)²}, where a weight of 0 marks an element that was not observed. */
public final class WeightedSquares extends Oracle {
  private final Tensor weights;
  private final Tensor centre;
  private final Temporary work = new Temporary();
  private final Temporary misfit = new Temporary();
  private final Temporary offsets = new Temporary();
  private final Temporary kept = new Temporary();
  private double preparedFor = Double.NaN;

  public WeightedSquares(Tensor weights, Tensor centre) {
    super("a weighted squared distance", Trait.smooth(PROX, NON_NEGATIVE, QUADRATIC, ELEMENTWISE));
    this.weights = weights;
    this.centre = centre;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(centre));
  }

  @Override
  public double smoothness() {
    return weights.normInfinity();
  }

  @Override
  public double value(Tensor x) {
    return gradient(x, work.like(x));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    Tensor misfit = this.misfit.like(x);
    misfit.combine(1, x, -1, centre);
    out.multiply(weights, misfit);
    return out.dot(misfit) / 2;
  }

  @Override
  public double cancellation(Tensor x) {
    work.like(x).multiply(weights, x);
    return 4 * x.precision().epsilon() * work.like(x).dot(x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // x/(1 + γw) + γwc/(1 + γw), with the two factors kept while γ stays the same
    Tensor factor = kept.like(x);
    Tensor offset = offsets.like(x);
    if (gamma != preparedFor) {
      Elementwise.affine(gamma, weights, 1, offset);
      factor.fill(1);
      factor.divide(factor, offset);
      offset.multiply(weights, factor);
      offset.scale(gamma, offset);
      offset.multiply(offset, centre);
      preparedFor = gamma;
    }
    out.multiply(factor, x);
    out.combine(1, out, 1, offset);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new WeightedSquares(site.place(weights), site.place(centre));
  }
}
