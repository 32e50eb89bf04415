package org.fenchel.glm.internal.newton;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.internal.Workspace;

/** The passes over the data that Newton's methods need, each for several problems at once. */
public interface DataPasses {
  /** Returns the GPU on which conjugate gradients are to keep their vectors, if there is one. */
  default Optional<Workspace> device() {
    return Optional.empty();
  }

  /** Sets the margins to {@code Xw}, the multipliers to theirs, and computes {@code Xᵀβ}. */
  void evaluate(List<NewtonState> states);

  /** The same after a move, which has left the margins as exact as the step's were. */
  void reevaluate(List<NewtonState> states);

  /** Does the same in the working precision, if that is much cheaper. Returns whether it did. */
  default boolean estimate(List<NewtonState> states) {
    return false;
  }

  /** Takes note of new curvatures. */
  void updateCurvature(List<NewtonState> states);

  /** Sets the image to {@code XᵀDX} times the direction. */
  void hessianTimes(List<NewtonState> states);

  /** Sets the image to an approximation of {@code (I + XᵀDX)⁻¹} times the residual. */
  void precondition(List<NewtonState> states);

  /** Sets the step's margins. */
  void stepMargins(List<NewtonState> states);

  /** Returns the share of the first residual, in the preconditioner's norm, that may be left. */
  double forcing();

  /** Returns the most steps of conjugate gradients that one Newton step should take. */
  int patience();

  /** Returns the work of one pass for one problem, in scalar multiply-adds. */
  long work();
}
