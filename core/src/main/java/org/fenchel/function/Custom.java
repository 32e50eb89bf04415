package org.fenchel.function;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.UserFunction;
import org.fenchel.function.internal.UserMean;
import org.fenchel.function.internal.UserProx;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Space;

/**
 * Your own functions of a vector, as lambdas over {@code double[]}. You must make sure that they
 * are convex, and {@link Checks} tests their gradients and proxes.
 *
 * <p>A lambda must not change {@code x} or keep any array. An array to be filled starts as zeros.
 * Outside the function's domain, return +∞ or NaN. Lambdas run on the solving thread and on the
 * host, whatever the back end.
 */
public final class Custom {
  private Custom() {}

  /** A proximal map. */
  @FunctionalInterface
  public interface Prox {
    /** Fills {@code out} with {@code argmin f(z) + ‖z − x‖²/2γ}. */
    void apply(double gamma, double[] x, double[] out);
  }

  /** The components of a finite sum. */
  @FunctionalInterface
  public interface Components {
    /** Fills in {@code ∇fᵢ(x)} and returns {@code fᵢ(x)}. */
    double evaluate(int i, double[] x, double[] gradient);
  }

  /** A function that is known only through random samples. */
  @FunctionalInterface
  public interface Sampler {
    /** Draws one sample, fills in its gradient at {@code x} and returns its value there. */
    double evaluate(RandomGenerator random, double[] x, double[] gradient);
  }

  /**
   * Returns a smooth function from its value alone. A gradient then costs two values per variable,
   * by central differences, and no lower bound is claimed.
   */
  public static ConvexFunction smooth(int size, ToDoubleFunction<double[]> value) {
    return new FunctionHandle(UserFunction.byDifferences(space(size), value));
  }

  /** Returns a smooth function from a lambda that fills in the gradient and returns the value. */
  public static ConvexFunction smooth(
      int size, ToDoubleBiFunction<double[], double[]> valueAndGradient) {
    return new FunctionHandle(UserFunction.smooth(space(size), valueAndGradient, null));
  }

  /**
   * Returns a smooth function whose second lambda fills in the Hessian, row by row. Without one,
   * Newton's method takes differences of the gradient.
   */
  public static ConvexFunction smooth(
      int size,
      ToDoubleBiFunction<double[], double[]> valueAndGradient,
      BiConsumer<double[], double[]> hessian) {
    return new FunctionHandle(
        UserFunction.smooth(space(size), valueAndGradient, Objects.requireNonNull(hessian)));
  }

  /**
   * Returns a function from a lambda that fills in a subgradient and returns the value. Unlike the
   * others, it must be finite everywhere.
   */
  public static ConvexFunction nonsmooth(
      int size, ToDoubleBiFunction<double[], double[]> valueAndSubgradient) {
    return new FunctionHandle(UserFunction.nonsmooth(space(size), valueAndSubgradient));
  }

  /** Returns a function from its value and its proximal map. */
  public static ConvexFunction proximable(int size, ToDoubleFunction<double[]> value, Prox prox) {
    return new FunctionHandle(
        new UserProx(space(size), Objects.requireNonNull(value), Objects.requireNonNull(prox)));
  }

  /**
   * Returns the mean of {@code count} smooth components, which stochastic methods sample. A
   * smoothness declared for it must hold for every component.
   */
  public static ConvexFunction mean(int size, int count, Components components) {
    Arguments.positive("The number of components", count);
    return new FunctionHandle(UserMean.of(space(size), count, components));
  }

  /**
   * Returns the expectation of a sampled smooth function, for SGD and Adam. Its value is estimated
   * from a fixed 256 samples, so a solve proves nothing and ends at its iteration limit.
   */
  public static ConvexFunction sampled(int size, Sampler sampler) {
    return new FunctionHandle(UserMean.sampled(space(size), sampler));
  }

  private static Space space(int size) {
    Arguments.positive("The number of variables", size);
    return Space.vector(size);
  }
}
