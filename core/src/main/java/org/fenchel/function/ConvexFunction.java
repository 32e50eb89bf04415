package org.fenchel.function;

import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;

/**
 * A closed convex function, which may be +∞, with what can be computed of it and what is known
 * about it. {@link Functions}, {@link Sets} and {@link Custom} make them, and the calculus rules
 * here carry abilities and constants along.
 *
 * <p>A function is immutable and can serve many solves at once. Only Fenchel implements this
 * interface, and it may gain methods. Asking for what a function cannot do throws {@link
 * UnsupportedOperationException}, and shapes that do not fit an {@link IllegalArgumentException}.
 *
 * <p>The methods that evaluate return new tensors, and repeat any set-up on each call. They are for
 * inspecting a function. A solve sets it up once and allocates no arrays per iteration.
 */
public interface ConvexFunction {
  /**
   * Returns {@code f(x)}. A point counts as inside a set if its distance from it is at most 1e-10
   * of its norm, or 1e-5 in {@code f32}.
   */
  double value(Tensor x);

  /** Returns {@code ∇f(x)}. */
  Tensor gradient(Tensor x);

  /** Returns one element of {@code ∂f(x)}. */
  Tensor subgradient(Tensor x);

  /** Returns {@code argmin f(z) + ‖z − x‖²/2γ}, which for a set is the projection. */
  Tensor prox(double gamma, Tensor x);

  /** Returns whether {@link #gradient} works. */
  boolean hasGradient();

  /** Returns whether {@link #subgradient} works. */
  boolean hasSubgradient();

  /** Returns whether {@link #prox} works. */
  boolean hasProx();

  /** Returns whether {@link #conjugate} works. */
  boolean hasConjugate();

  /** Returns true, except for {@link Functions#l0} and what is built from it. */
  boolean isConvex();

  /** Returns a Lipschitz constant {@code L} of the gradient, or +∞ if none is known. */
  double smoothness();

  /** Returns a {@code μ ≥ 0} for which {@code f − μ‖·‖²/2} is convex. */
  double strongConvexity();

  /** Returns {@code factor·f}, for a positive factor. */
  ConvexFunction times(double factor);

  /** Returns {@code x ↦ f(x − offset)}. */
  ConvexFunction shiftedBy(Tensor offset);

  /** Returns {@code x ↦ f(x) + ⟨slope, x⟩}, which keeps the prox and the conjugate. */
  ConvexFunction plusLinear(Tensor slope);

  /** Returns {@code x ↦ f(x) + ρ‖x‖²/2}, which keeps the prox and the conjugate. */
  ConvexFunction plusQuadratic(double rho);

  /** Returns {@code x ↦ f(x) + ρ‖x − centre‖²/2}, which keeps the prox and the conjugate. */
  ConvexFunction plusQuadratic(double rho, Tensor centre);

  /** Returns {@code f + other}, which has a gradient or subgradient if both do, but no prox. */
  ConvexFunction plus(ConvexFunction other);

  /** Returns {@code x ↦ f(Kx)}, which keeps the prox and the conjugate if K is a tight frame. */
  ConvexFunction composedWith(LinearOperator operator);

  /** Returns {@code f*(y) = sup ⟨x, y⟩ − f(x)}. It has a prox if {@code f} does. */
  ConvexFunction conjugate();

  /** Returns the polar of a cone {@code C}: the {@code y} with {@code ⟨x, y⟩ ≤ 0} on all of it. */
  ConvexFunction polar();

  /** Returns the Moreau envelope {@code x ↦ min f(z) + ‖z − x‖²/2γ}, with {@code L = 1/γ}. */
  ConvexFunction envelope(double gamma);

  /** Returns this function with an {@code L} that the caller declares. Step sizes rely on it. */
  ConvexFunction withSmoothness(double lipschitz);

  /** Returns this function with a {@code μ} that the caller declares. Lower bounds rely on it. */
  ConvexFunction withStrongConvexity(double mu);
}
