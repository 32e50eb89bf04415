package org.fenchel.program.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;

/**
 * A method at work on a {@link ProblemData}. It only proposes: {@link VerifiedIteration} measures
 * its point and checks its proofs. What it returns is in the form's own units, and is read before
 * the next step.
 */
public interface ProgramRun {
  void step();

  /** Takes several steps. */
  default void advance(int steps) {
    for (int i = 0; i < steps; i++) {
      step();
    }
  }

  /** Returns how many steps to take before the next check. It depends on the count alone. */
  default int stepsBetweenChecks(long stepsTaken) {
    return 1;
  }

  /** Returns {@code x}. */
  double[] primal();

  /** Returns {@code y}, positive at a lower limit, with reduced costs {@code c + Qx − Aᵀy}. */
  double[] dual();

  /**
   * Returns what an {@link ProgramResiduals} of the point would say, if the method can tell more
   * cheaply. It must be marked as an estimate.
   */
  default Optional<Measurement> estimate() {
    return Optional.empty();
  }

  /**
   * Moves the point so that its dual residual is only rounding error, if the method can do so
   * cheaply, and returns whether it did. No step may follow.
   */
  default boolean clearDualResidual() {
    return false;
  }

  /** Returns a {@code y} that may prove the form infeasible, when one is worth checking. */
  default Optional<double[]> farkas() {
    return Optional.empty();
  }

  /** Returns a direction in which the objective may fall for ever, when one is worth checking. */
  default Optional<double[]> ray() {
    return Optional.empty();
  }

  /**
   * Returns why more steps would not help. A method may also give up because the form seems to have
   * no optimum: the same method is then run on linear programs whose solutions are the proofs.
   */
  default Optional<StopReason> stall(List<Checkpoint> history) {
    return Optional.empty();
  }

  /** Returns the precision that the method is working in. */
  default Precision precision() {
    return Precision.F64;
  }
}
