package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.NON_CONVEX;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.QUADRATIC;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Operator;

/** {@code f₁ + f₂ + …}, whose derivatives and subgradients are the sums of theirs. */
public final class Sum extends Combination {
  private final Temporary summand = new Temporary();

  private Sum(List<Oracle> parts) {
    super(
        parts.stream().map(Oracle::toString).distinct().collect(Collectors.joining(" plus ")),
        Trait.inherited(parts, SUBGRADIENT, GRADIENT, FINITE, NON_NEGATIVE, QUADRATIC, ELEMENTWISE),
        parts);
  }

  public static Oracle of(List<Oracle> functions) {
    List<Oracle> parts = new ArrayList<>();
    for (Oracle f : functions) {
      parts.addAll(f instanceof Sum sum ? sum.parts : List.of(f));
    }
    if (parts.size() <= 1) {
      return parts.isEmpty() ? new Zero() : parts.get(0);
    }
    return new Sum(List.copyOf(parts)).checked();
  }

  @Override
  public double smoothness() {
    return parts.stream().mapToDouble(Oracle::smoothness).sum();
  }

  @Override
  public double strongConvexity() {
    return has(NON_CONVEX) ? 0 : parts.stream().mapToDouble(Oracle::strongConvexity).sum();
  }

  @Override
  public double value(Tensor x) {
    double value = 0;
    for (Oracle part : parts) {
      value += part.value(x);
    }
    return value;
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double value = parts.get(0).gradient(x, out);
    for (int i = 1; i < parts.size(); i++) {
      value += parts.get(i).gradient(x, summand.like(x));
      out.combine(1, out, 1, summand.like(x));
    }
    return value;
  }

  @Override
  public void hessianAt(Tensor x) {
    parts.forEach(part -> part.hessianAt(x));
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    parts.get(0).hessianTimes(v, out);
    for (int i = 1; i < parts.size(); i++) {
      parts.get(i).hessianTimes(v, summand.like(v));
      out.combine(1, out, 1, summand.like(v));
    }
  }

  @Override
  public void addHessian(double weight, HessianMatrix matrix) {
    parts.forEach(part -> part.addHessian(weight, matrix));
  }

  @Override
  public List<Term> terms(Space space) {
    return parts.stream().flatMap(part -> part.terms(space).stream()).toList();
  }

  @Override
  public Oracle times(double a) {
    return of(mapped(part -> part.times(a)));
  }

  @Override
  public Oracle shiftedBy(Tensor offset) {
    return of(mapped(part -> part.shiftedBy(offset)));
  }

  @Override
  public Oracle composedWith(Operator operator) {
    return of(mapped(part -> part.composedWith(operator)));
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Sum(mapped(part -> part.placedIn(site)));
  }
}
