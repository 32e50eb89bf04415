package org.fenchel.function.internal;

import static org.fenchel.function.internal.Trait.APPROXIMATE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.jspecify.annotations.Nullable;

/** The user's own function, given by lambdas for its value and derivatives. */
public final class UserFunction extends Oracle {
  private final Space space;
  private final Lambdas lambdas;
  private final HostArray point = new HostArray();
  private final HostArray slope = new HostArray();
  private final HostArray curvature = new HostArray();
  private final Temporary unusedGradient = new Temporary();
  private final Temporary hessian = new Temporary();
  private double[] probe = new double[0];

  /** There is a value, a gradient, or both. */
  private record Lambdas(
      Set<Trait> traits,
      @Nullable ToDoubleFunction<double[]> value,
      @Nullable ToDoubleBiFunction<double[], double[]> gradient,
      @Nullable BiConsumer<double[], double[]> hessian) {}

  private UserFunction(Space space, Lambdas lambdas) {
    super("your function", Trait.with(lambdas.traits(), true, Trait.ON_HOST));
    this.space = space;
    this.lambdas = lambdas;
  }

  public static Oracle byDifferences(Space space, ToDoubleFunction<double[]> value) {
    Set<Trait> traits = Trait.of(SUBGRADIENT, GRADIENT, APPROXIMATE);
    return new UserFunction(space, new Lambdas(traits, Objects.requireNonNull(value), null, null));
  }

  public static Oracle smooth(
      Space space,
      ToDoubleBiFunction<double[], double[]> gradient,
      @Nullable BiConsumer<double[], double[]> hessian) {
    Set<Trait> traits = Trait.of(SUBGRADIENT, GRADIENT);
    return new UserFunction(
        space, new Lambdas(traits, null, Objects.requireNonNull(gradient), hessian));
  }

  public static Oracle nonsmooth(Space space, ToDoubleBiFunction<double[], double[]> subgradient) {
    Set<Trait> traits = Trait.of(SUBGRADIENT, FINITE);
    return new UserFunction(
        space, new Lambdas(traits, null, Objects.requireNonNull(subgradient), null));
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(space);
  }

  @Override
  public double value(Tensor x) {
    ToDoubleFunction<double[]> value = lambdas.value();
    return value != null ? value.applyAsDouble(point.read(x)) : gradient(x, unusedGradient.like(x));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    ToDoubleBiFunction<double[], double[]> gradient = lambdas.gradient();
    double value =
        gradient != null
            ? gradient.applyAsDouble(point.read(x), slope.blank(out))
            : differences(Objects.requireNonNull(lambdas.value()), point.read(x), slope.blank(out));
    slope.commit(out);
    return value;
  }

  private double differences(ToDoubleFunction<double[]> f, double[] x, double[] gradient) {
    if (probe.length != x.length) {
      probe = new double[x.length];
    }
    System.arraycopy(x, 0, probe, 0, x.length);
    double value = f.applyAsDouble(probe);
    for (int i = 0; i < x.length && Double.isFinite(value); i++) {
      // The cube root of the precision balances truncation against rounding.
      double h = 0x1p-17 * Math.max(1, Math.abs(x[i]));
      gradient[i] = Double.NaN;
      for (int tries = 0; tries < 8 && !Double.isFinite(gradient[i]); tries++, h /= 16) {
        probe[i] = x[i] + h;
        double ahead = f.applyAsDouble(probe);
        probe[i] = x[i] - h;
        gradient[i] = (ahead - f.applyAsDouble(probe)) / ((x[i] + h) - (x[i] - h));
      }
      probe[i] = x[i];
    }
    return value;
  }

  @Override
  public void hessianAt(Tensor x) {
    BiConsumer<double[], double[]> given = lambdas.hessian();
    if (given == null) {
      super.hessianAt(x);
      return;
    }
    given.accept(point.read(x), curvature.blank(hessian(x)));
    curvature.commit(hessian(x));
  }

  private Dense hessian(Tensor beside) {
    int n = (int) space.size();
    return Dense.of(hessian.in(Space.of(Shape.of(n, n)), beside));
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    if (lambdas.hessian() == null) {
      super.hessianTimes(v, out);
    } else {
      Products.gemv(1, hessian(v), false, Dense.of(v), 0, Dense.of(out));
    }
  }

  @Override
  public void addHessian(double weight, HessianMatrix target) {
    if (lambdas.hessian() == null) {
      super.addHessian(weight, target);
    } else {
      target.matrix().combine(1, target.matrix(), weight, hessian(target.matrix()));
    }
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new UserFunction(space, lambdas);
  }
}
