package org.fenchel.function.internal.datafit;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.Optional;
import java.util.Set;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.jspecify.annotations.Nullable;

/** A {@link Datafit} as a function: {@code f(x) = Σ φ(bᵢxᵢ)}, or without labels {@code Σ φ(xᵢ)}. */
public final class DatafitOracle extends Oracle {
  private final Datafit datafit;
  private final @Nullable Tensor labels;
  private final Temporary margins = new Temporary();
  private final Temporary terms = new Temporary();
  private final Temporary scratch = new Temporary();
  private final Temporary diagonal = new Temporary();

  public DatafitOracle(Datafit datafit, @Nullable Tensor labels) {
    super(datafit.name(), traits(datafit));
    this.datafit = datafit;
    this.labels = labels;
  }

  private static Set<Trait> traits(Datafit datafit) {
    Set<Trait> traits = Trait.of(SUBGRADIENT, FINITE, CONJUGATE, NON_NEGATIVE, ELEMENTWISE);
    traits = Trait.with(traits, Double.isFinite(datafit.smoothness()), GRADIENT);
    traits = Trait.with(traits, datafit instanceof Datafit.Proximable, PROX);
    return Trait.with(traits, radius(datafit) > 0, COERCIVE);
  }

  /** Returns how far the conjugate's domain reaches on both sides of 0. */
  private static double radius(Datafit datafit) {
    return Math.min(-datafit.leastSlope(), datafit.greatestSlope());
  }

  @Override
  public Optional<Space> domain() {
    return Optional.ofNullable(labels).map(Space::of);
  }

  @Override
  public double smoothness() {
    return datafit.smoothness();
  }

  /** Returns {@code b·x}, in an array of its own if {@code x} is about to be overwritten. */
  private Tensor argument(Tensor x, boolean overwritten) {
    if (labels == null && !overwritten) {
      return x;
    }
    Tensor t = margins.like(x);
    if (labels == null) {
      t.assign(x);
    } else {
      t.multiply(labels, x);
    }
    return t;
  }

  /** Undoes {@link #argument} in place, since {@code b² = 1}. */
  private void flipBack(Tensor out) {
    if (labels != null) {
      out.multiply(labels, out);
    }
  }

  @Override
  public double value(Tensor x) {
    datafit.value(argument(x, false), terms.like(x), scratch.like(x));
    return terms.like(x).sum();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    Tensor t = argument(x, false);
    datafit.value(t, out, scratch.like(x));
    double value = out.sum();
    datafit.derivative(t, out, scratch.like(x));
    flipBack(out);
    return value;
  }

  @Override
  public void hessianAt(Tensor x) {
    datafit.curvature(argument(x, false), diagonal.like(x), scratch.like(x));
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    out.multiply(diagonal.like(v), v);
  }

  private Datafit.Proximable proximable() {
    if (datafit instanceof Datafit.Proximable loss) {
      return loss;
    }
    throw lacks("prox");
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    proximable().prox(gamma, argument(x, true), out, scratch.like(x));
    flipBack(out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    proximable().conjugateProx(sigma, argument(y, true), out, scratch.like(y));
    flipBack(out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor s = argument(y, true);
    Tensor out = terms.like(y);
    ProximalMaps.clamp(s, datafit.leastSlope(), datafit.greatestSlope(), out);
    out.combine(1, s, -1, out);
    double width = Math.max(-datafit.leastSlope(), datafit.greatestSlope());
    double outside = inside(out.normInfinity(), Double.isFinite(width) ? width : 1);
    ProximalMaps.clamp(s, datafit.leastSlope(), datafit.greatestSlope(), s);
    datafit.conjugate(s, out, scratch.like(y));
    return outside + out.sum();
  }

  @Override
  public double feasibleScale(Tensor y) {
    return has(COERCIVE) ? Norm.scaleInto(radius(datafit), y.normInfinity()) : 1;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new DatafitOracle(datafit, labels == null ? null : site.place(labels));
  }
}
