package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.List;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;

/** {@code max(f₁, f₂, …)}. A subgradient of any part that attains it is one of its own. */
public final class Maximum extends Combination {
  private Maximum(List<Oracle> parts) {
    super("a pointwise maximum", Trait.inherited(parts, SUBGRADIENT, FINITE, NON_NEGATIVE), parts);
  }

  public static Oracle of(List<Oracle> parts) {
    for (Oracle part : parts) {
      if (!part.has(SUBGRADIENT)) {
        throw new IllegalArgumentException(
            "A maximum takes functions with subgradients, unlike " + part + ".");
      }
    }
    return new Maximum(parts).checked();
  }

  @Override
  public double strongConvexity() {
    return parts.stream().mapToDouble(Oracle::strongConvexity).min().orElseThrow();
  }

  @Override
  public double value(Tensor x) {
    return largest(x).value(x);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    return largest(x).gradient(x, out);
  }

  /** NaN counts as the largest, so that it is not hidden. */
  private Oracle largest(Tensor x) {
    Oracle largest = parts.get(0);
    double most = Double.NEGATIVE_INFINITY;
    for (Oracle part : parts) {
      double value = part.value(x);
      if (Double.compare(value, most) > 0) {
        largest = part;
        most = value;
      }
    }
    return largest;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Maximum(mapped(part -> part.placedIn(site)));
  }
}
