package org.fenchel.function.internal;

import java.util.List;
import java.util.Objects;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.internal.calculus.Declared;
import org.fenchel.function.internal.calculus.Envelope;
import org.fenchel.function.internal.calculus.Regularised;
import org.fenchel.function.internal.calculus.Sum;
import org.fenchel.function.internal.calculus.Tilted;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;
import org.jspecify.annotations.Nullable;

/** A function as users hold it. It checks their arguments. */
public record FunctionHandle(Oracle f) implements ConvexFunction {
  /** Returns what is behind a user's function. */
  public static Oracle open(ConvexFunction function) {
    if (Objects.requireNonNull(function) instanceof FunctionHandle handle) {
      return handle.f;
    }
    throw new IllegalArgumentException(
        "Make your own function with Custom, not by implementing ConvexFunction.");
  }

  @Override
  public double value(Tensor x) {
    f.check(Space.of(x));
    return Site.onHost(x.precision(), site -> f.placedIn(site).value(site.place(x)));
  }

  @Override
  public Tensor gradient(Tensor x) {
    require(hasGradient(), "gradient");
    return subgradient(x);
  }

  @Override
  public Tensor subgradient(Tensor x) {
    require(hasSubgradient(), "subgradient");
    return map(x, Oracle::gradient);
  }

  @Override
  public Tensor prox(double gamma, Tensor x) {
    require(hasProx(), "prox");
    Arguments.positive("The step gamma", gamma);
    return map(x, (placed, point, out) -> placed.prox(gamma, point, out));
  }

  private interface Evaluation {
    void run(Oracle placed, Tensor x, Tensor out);
  }

  private Tensor map(Tensor x, Evaluation evaluation) {
    f.check(Space.of(x));
    return Site.onHost(
        x.precision(),
        site -> {
          Tensor out = site.zerosLike(x);
          evaluation.run(f.placedIn(site), site.place(x), out);
          return Blocks.map(out, Dense::toHost);
        });
  }

  @Override
  public boolean hasGradient() {
    return f.has(Trait.GRADIENT);
  }

  @Override
  public boolean hasSubgradient() {
    return f.has(Trait.SUBGRADIENT);
  }

  @Override
  public boolean hasProx() {
    return f.has(Trait.PROX);
  }

  @Override
  public boolean hasConjugate() {
    return f.has(Trait.CONJUGATE);
  }

  @Override
  public boolean isConvex() {
    return !f.has(Trait.NON_CONVEX);
  }

  @Override
  public double smoothness() {
    return f.smoothness();
  }

  @Override
  public double strongConvexity() {
    return f.strongConvexity();
  }

  @Override
  public ConvexFunction times(double factor) {
    return new FunctionHandle(f.times(Arguments.positive("The factor of a function", factor)));
  }

  @Override
  public ConvexFunction shiftedBy(Tensor offset) {
    return new FunctionHandle(f.shiftedBy(fitting("The offset", offset)));
  }

  @Override
  public ConvexFunction plusLinear(Tensor slope) {
    return new FunctionHandle(Tilted.of(f, fitting("The slope", slope)));
  }

  @Override
  public ConvexFunction plusQuadratic(double rho) {
    return plusSquare(rho, null);
  }

  @Override
  public ConvexFunction plusQuadratic(double rho, Tensor centre) {
    return plusSquare(rho, fitting("The centre", centre));
  }

  private ConvexFunction plusSquare(double rho, @Nullable Tensor centre) {
    return Arguments.nonNegative("The weight", rho) == 0
        ? this
        : new FunctionHandle(Regularised.of(f, new SquaredDistance(rho, centre)));
  }

  @Override
  public ConvexFunction plus(ConvexFunction other) {
    return new FunctionHandle(Sum.of(List.of(f, open(other))));
  }

  @Override
  public ConvexFunction composedWith(LinearOperator operator) {
    Operator k = OperatorHandle.open(operator);
    f.check(k.output());
    return new FunctionHandle(f.composedWith(k));
  }

  @Override
  public ConvexFunction conjugate() {
    require(hasConjugate(), "conjugate in closed form");
    return new FunctionHandle(f.conjugate());
  }

  @Override
  public ConvexFunction polar() {
    require(f.has(Trait.INDICATOR) && f.has(Trait.HOMOGENEOUS), "polar, which only a cone has");
    return conjugate();
  }

  @Override
  public ConvexFunction envelope(double gamma) {
    require(hasProx() && isConvex(), "Moreau envelope, which needs convexity and a prox");
    return new FunctionHandle(new Envelope(f, Arguments.positive("The parameter gamma", gamma)));
  }

  @Override
  public ConvexFunction withSmoothness(double lipschitz) {
    require(hasGradient(), "gradient");
    return new FunctionHandle(
        Declared.smoothness(f, Arguments.positive("The smoothness", lipschitz)));
  }

  @Override
  public ConvexFunction withStrongConvexity(double mu) {
    return new FunctionHandle(
        Declared.strongConvexity(f, Arguments.nonNegative("The strong convexity", mu)));
  }

  private Tensor fitting(String name, Tensor data) {
    f.check(Space.of(Arguments.finite(name, data)));
    return data;
  }

  private void require(boolean holds, String ability) {
    if (!holds) {
      throw f.lacks(ability);
    }
  }

  @Override
  public String toString() {
    return f.toString();
  }
}
