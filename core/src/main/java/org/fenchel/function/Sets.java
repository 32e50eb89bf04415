package org.fenchel.function;

import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.Box;
import org.fenchel.function.internal.set.HalfSpace;
import org.fenchel.function.internal.set.SecondOrderCone;
import org.fenchel.function.internal.set.Simplex;
import org.fenchel.function.internal.set.Singleton;
import org.fenchel.function.internal.set.Sublevel;
import org.fenchel.function.internal.set.UnevenBox;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.operator.LinearOperator;

/**
 * Convex sets, as indicator functions: 0 inside and +∞ outside. The prox of a set is the projection
 * onto it, and its conjugate is the support function. They wrap the caller's tensors, which must
 * not change afterwards. An empty set is refused with an {@link IllegalArgumentException}.
 */
public final class Sets {
  private Sets() {}

  /** Returns the set of one point. With an operator, this is the constraint {@code Kx = b}. */
  public static ConvexFunction point(Tensor b) {
    return new FunctionHandle(new Singleton(Arguments.finite("The point", b)));
  }

  /** Returns the orthant {@code x ≥ 0}. */
  public static ConvexFunction nonNegative() {
    return box(0, Double.POSITIVE_INFINITY);
  }

  /** Returns {@code low ≤ xᵢ ≤ high}. Either bound may be infinite. */
  public static ConvexFunction box(double low, double high) {
    Box.check(low, high);
    return new FunctionHandle(new Box(low, high));
  }

  /** Returns {@code lowᵢ ≤ xᵢ ≤ highᵢ}. Any bound may be infinite. */
  public static ConvexFunction box(Tensor low, Tensor high) {
    return new FunctionHandle(UnevenBox.of(low, high));
  }

  /** Returns {@code ‖x‖₁ ≤ radius}. */
  public static ConvexFunction l1Ball(double radius) {
    return radius(radius) == 0 ? box(0, 0) : Functions.lInfinity(radius).conjugate();
  }

  /** Returns {@code ‖x‖₂ ≤ radius}. */
  public static ConvexFunction l2Ball(double radius) {
    return radius(radius) == 0 ? box(0, 0) : Functions.l2(radius).conjugate();
  }

  /** Returns {@code ‖x‖∞ ≤ radius}. */
  public static ConvexFunction lInfinityBall(double radius) {
    return box(0 - radius(radius), radius);
  }

  /** Returns {@code ⟨normal, x⟩ ≤ offset}. */
  public static ConvexFunction halfSpace(Tensor normal, double offset) {
    Arguments.positive("The length of the normal", Arguments.finite("The normal", normal).norm2());
    return new FunctionHandle(new HalfSpace(normal, Arguments.finite("The offset", offset)));
  }

  /**
   * Returns {@code Ax = b}. It has a projection if {@code A} is dense, small or a tight frame.
   * Redundant equations are allowed. Contradictory ones make a solve end as infeasible.
   */
  public static ConvexFunction affine(LinearOperator a, Tensor b) {
    return point(b).composedWith(a);
  }

  /** Returns {@code x ≥ 0, Σxᵢ = total}. */
  public static ConvexFunction simplex(double total) {
    return new FunctionHandle(new Simplex(Arguments.positive("The total of a simplex", total)));
  }

  /** Returns {@code ‖v‖₂ ≤ t}, where {@code t} is the first element and {@code v} the rest. */
  public static ConvexFunction secondOrderCone() {
    return new FunctionHandle(new SecondOrderCone());
  }

  /**
   * Returns {@code f(x) ≤ bound} for a smooth {@code f}. It has no projection, so the log-barrier
   * method solves the problems that it is part of.
   */
  public static ConvexFunction atMost(ConvexFunction f, double bound) {
    Oracle function = FunctionHandle.open(f);
    if (!function.has(Trait.GRADIENT)) {
      throw new IllegalArgumentException(
          "An inequality needs a smooth function, but " + function + " has no gradient.");
    }
    return new FunctionHandle(new Sublevel(function, Arguments.finite("The bound", bound)));
  }

  private static double radius(double radius) {
    return Arguments.nonNegative("The radius", radius);
  }
}
