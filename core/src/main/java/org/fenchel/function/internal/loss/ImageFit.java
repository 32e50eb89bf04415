package org.fenchel.function.internal.loss;

import java.util.Optional;
import java.util.Set;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;

/**
 * The data term of an image problem: a {@link PixelFit} to data in which NaN marks a missing pixel.
 */
public final class ImageFit extends Oracle {
  private final PixelFit fit;
  private final Tensor data;
  private final Temporary work = new Temporary();

  public ImageFit(PixelFit fit, Tensor data) {
    this(fit, data, false);
  }

  /** Makes a term whose bounds may be known to be {@link Trait#WIDE}. */
  public ImageFit(PixelFit fit, Tensor data, boolean wide) {
    super("the fit to an image", traits(fit, wide));
    this.fit = fit;
    this.data = data;
  }

  private static Set<Trait> traits(PixelFit fit, boolean wide) {
    Set<Trait> traits = Trait.of(Trait.PROX, Trait.NON_NEGATIVE, Trait.ELEMENTWISE);
    traits =
        Trait.with(traits, fit.isBounded(), Trait.CONJUGATE, Trait.COERCIVE, Trait.SUPERCOERCIVE);
    traits = Trait.with(traits, fit.loss() == PixelLoss.EXACT, Trait.INDICATOR);
    return Trait.with(traits, wide, Trait.WIDE);
  }

  public PixelFit fit() {
    return fit;
  }

  public Tensor data() {
    return data;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(data));
  }

  @Override
  public double strongConvexity() {
    return fit.strongConvexity();
  }

  @Override
  public double value(Tensor x) {
    Tensor nearest = work.like(x);
    prox(0, x, nearest);
    return PixelTerms.value(fit, data, x)
        + inside(Math.sqrt(x.squaredDistance(nearest)), x.norm2());
  }

  @Override
  public double cancellation(Tensor x) {
    double size = fit.loss() == PixelLoss.SQUARED ? x.dot(x) : x.norm1();
    return 4 * x.precision().epsilon() * fit.weight() * size;
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    PixelTerms.prox(fit, gamma, data, x, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return PixelTerms.conjugate(fit, data, 1, y);
  }

  /** Returns {@link PixelFit#feasibleScale} for a dual point. */
  public double feasibleScaleWithoutBox(Tensor y) {
    return fit.feasibleScale(Elementwise.max(y), y.normInfinity());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new ImageFit(fit, site.place(data), has(Trait.WIDE));
  }
}
