package org.fenchel.imaging.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * A data term {@code φ(Ax)} for an {@code A} that the Fourier transform makes diagonal, with {@code
 * φ} a sum of squares. It holds the arrays of ADMM's linear step.
 */
interface FourierFit {
  /**
   * A dual point {@code y}.
   *
   * @param conjugate {@code φ*(y)}
   * @param norm {@code ‖y‖}
   */
  record Dual(double conjugate, double norm) {}

  /**
   * Prepares the linear step for these penalties, and overwrites a scratch array of the grid's
   * shape. Later calls may only scale the prior's and the box's penalties, by one factor.
   */
  void factorise(Penalties penalties, Dense scratch);

  /** Tells the term that the method starts at {@code x}. */
  void start(Tensor x);

  /**
   * Takes the linear step: {@code x} minimises this term, or its own part of the augmented
   * Lagrangian, plus {@code ½⟨x, (ρDᵀD + shift)x⟩ − ⟨b, x⟩}. It overwrites {@code b}.
   */
  void minimise(Tensor b, Tensor x);

  /** Returns the value at the latest {@code x}. It may overwrite the scratch array. */
  double latestValue(Tensor x, Tensor scratch);

  /** Returns the value at any {@code u}, which it overwrites. */
  double value(Tensor u);

  /** Finds a dual point for the latest {@code x}, and sets {@code out = Aᵀy}. */
  Dual dual(Tensor x, Tensor out);

  /** Returns the mean of the diagonal of the term's Hessian. */
  double curvature();

  /** Takes over the state of the same term in another precision. */
  default void assign(FourierFit other) {}
}
