package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.CONJUGATE_GRADIENT;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/**
 * {@code f₁(x₁) + f₂(x₂) + …}, which can do block by block whatever all its parts can. A part takes
 * as many blocks as its data has, or one if it has no data.
 */
public final class SeparableSum extends Oracle {
  private final List<Oracle> parts;
  private final int[] starts;

  public SeparableSum(List<Oracle> parts) {
    // The parts may take blocks of any shapes, so the sum is not element-wise.
    super(
        "a separable sum",
        Trait.inherited(
            parts,
            SUBGRADIENT,
            GRADIENT,
            PROX,
            CONJUGATE,
            CONJUGATE_GRADIENT,
            FINITE,
            NON_NEGATIVE,
            COERCIVE,
            SUPERCOERCIVE,
            QUADRATIC,
            INDICATOR,
            HOMOGENEOUS));
    this.parts = parts;
    this.starts = new int[parts.size() + 1];
    for (int i = 0; i < parts.size(); i++) {
      starts[i + 1] = starts[i] + blockCount(parts.get(i));
    }
  }

  private static int blockCount(Oracle part) {
    if (part instanceof SeparableSum sum) {
      return sum.starts[sum.parts.size()];
    }
    return part instanceof Derived derived && part.domain().isEmpty()
        ? blockCount(derived.f)
        : part.domain().map(Space::count).orElse(1);
  }

  @Override
  public Optional<Space> domain() {
    List<Space> known = parts.stream().flatMap(part -> part.domain().stream()).toList();
    return known.size() == parts.size() ? Optional.of(Space.product(known)) : Optional.empty();
  }

  @Override
  public void check(Space space) {
    if (space.count() != starts[parts.size()]) {
      throw new IllegalArgumentException(
          "Shapes do not match: "
              + this
              + " takes "
              + starts[parts.size()]
              + " blocks, but its argument is "
              + space
              + ".");
    }
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).check(new Space(space.blocks().subList(starts[i], starts[i + 1])));
    }
  }

  @Override
  public double smoothness() {
    return parts.stream().mapToDouble(Oracle::smoothness).max().orElseThrow();
  }

  @Override
  public double strongConvexity() {
    return parts.stream().mapToDouble(Oracle::strongConvexity).min().orElseThrow();
  }

  private Tensor share(Tensor x, int part) {
    return Space.blocks(x, starts[part], starts[part + 1] - starts[part]);
  }

  private double total(IntToDoubleFunction term) {
    double total = 0;
    for (int i = 0; i < parts.size(); i++) {
      total += term.applyAsDouble(i);
    }
    return total;
  }

  private void each(IntConsumer action) {
    for (int i = 0; i < parts.size(); i++) {
      action.accept(i);
    }
  }

  @Override
  public double value(Tensor x) {
    return total(i -> parts.get(i).value(share(x, i)));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    return total(i -> parts.get(i).gradient(share(x, i), share(out, i)));
  }

  @Override
  public void hessianAt(Tensor x) {
    each(i -> parts.get(i).hessianAt(share(x, i)));
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    each(i -> parts.get(i).hessianTimes(share(v, i), share(out, i)));
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    each(i -> parts.get(i).prox(gamma, share(x, i), share(out, i)));
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    each(i -> parts.get(i).conjugateProx(sigma, share(y, i), share(out, i)));
  }

  @Override
  public double conjugateValue(Tensor y) {
    return total(i -> parts.get(i).conjugateValue(share(y, i)));
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    each(i -> parts.get(i).conjugateGradient(share(y, i), share(out, i)));
  }

  @Override
  public double feasibleScale(Tensor y) {
    double scale = 1;
    for (int i = 0; i < parts.size(); i++) {
      scale = Math.min(scale, parts.get(i).feasibleScale(share(y, i)));
    }
    return scale;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new SeparableSum(parts.stream().map(part -> part.placedIn(site)).toList());
  }
}
