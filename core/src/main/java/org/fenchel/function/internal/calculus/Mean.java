package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.List;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** The mean of smooth functions, kept separate as the components that stochastic methods sample. */
public final class Mean extends Combination {
  private final Temporary summand = new Temporary();

  private Mean(List<Oracle> parts) {
    super(
        "a mean of " + parts.size() + " functions",
        Trait.inherited(parts, SUBGRADIENT, GRADIENT, FINITE, NON_NEGATIVE),
        parts);
  }

  public static Oracle of(List<Oracle> parts) {
    for (Oracle part : parts) {
      if (!part.has(GRADIENT)) {
        throw new IllegalArgumentException("A mean takes smooth functions, unlike " + part + ".");
      }
    }
    return new Mean(parts).checked();
  }

  /** The largest constant holds for every component, which stochastic step sizes require. */
  @Override
  public double smoothness() {
    return parts.stream().mapToDouble(Oracle::smoothness).max().orElseThrow();
  }

  @Override
  public double strongConvexity() {
    return parts.stream().mapToDouble(Oracle::strongConvexity).average().orElseThrow();
  }

  @Override
  public double value(Tensor x) {
    double value = 0;
    for (Oracle part : parts) {
      value += part.value(x);
    }
    return value / parts.size();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double value = 0;
    out.fill(0);
    for (Oracle part : parts) {
      value += part.gradient(x, summand.like(x));
      out.combine(1, out, 1.0 / parts.size(), summand.like(x));
    }
    return value / parts.size();
  }

  @Override
  public int components() {
    return parts.size();
  }

  @Override
  public double component(int index, Tensor x, Tensor out) {
    return parts.get(index).gradient(x, out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Mean(mapped(part -> part.placedIn(site)));
  }
}
