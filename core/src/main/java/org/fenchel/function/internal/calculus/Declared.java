package org.fenchel.function.internal.calculus;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Site;

/** A function with constants that the user has declared. */
public final class Declared extends Derived {
  private final OptionalDouble lipschitz;
  private final OptionalDouble mu;

  private Declared(Oracle f, OptionalDouble lipschitz, OptionalDouble mu) {
    super(f.toString(), Trait.except(f), f);
    this.lipschitz = lipschitz;
    this.mu = mu;
  }

  public static Oracle smoothness(Oracle f, double lipschitz) {
    return f instanceof Declared known
        ? checked(known.f, OptionalDouble.of(lipschitz), known.mu)
        : checked(f, OptionalDouble.of(lipschitz), OptionalDouble.empty());
  }

  public static Oracle strongConvexity(Oracle f, double mu) {
    return f instanceof Declared known
        ? checked(known.f, known.lipschitz, OptionalDouble.of(mu))
        : checked(f, OptionalDouble.empty(), OptionalDouble.of(mu));
  }

  private static Oracle checked(Oracle f, OptionalDouble lipschitz, OptionalDouble mu) {
    if (mu.orElse(0) > lipschitz.orElse(Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "The strong convexity "
              + Arguments.show(mu.getAsDouble())
              + " cannot exceed the smoothness "
              + Arguments.show(lipschitz.getAsDouble())
              + ".");
    }
    return new Declared(f, lipschitz, mu);
  }

  @Override
  public double smoothness() {
    return lipschitz.orElseGet(f::smoothness);
  }

  @Override
  public double strongConvexity() {
    return mu.orElseGet(f::strongConvexity);
  }

  @Override
  public double value(Tensor x) {
    return f.value(x);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    return f.gradient(x, out);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    f.prox(gamma, x, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    f.conjugateProx(sigma, y, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return f.conjugateValue(y);
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    f.conjugateGradient(y, out);
  }

  @Override
  public double feasibleScale(Tensor y) {
    return f.feasibleScale(y);
  }

  @Override
  public int components() {
    return f.components();
  }

  @Override
  public double component(int index, Tensor x, Tensor out) {
    return f.component(index, x, out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Declared(f.placedIn(site), lipschitz, mu);
  }
}
