package org.fenchel.glm.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/**
 * An iteration on one or more independent problems, each of which has its {@link ConvergenceState}.
 * A step advances those that need it, and reports their new points there.
 */
public interface GlmSolver extends Iteration {
  /** An exact pass over the data takes up to so many times as long as one that estimates. */
  double EXACT_PASS = 4;

  List<ConvergenceState> convergences();

  /** Reports the starting point. It is called before anything else. */
  void start();

  /** Takes the place of {@link #start} if there is no time for that: reports {@code w = 0}. */
  void leaveAtOrigin();

  /** Returns the sum of the last reports. */
  @Override
  default Measurement measure() {
    return ConvergenceState.sum(convergences(), 1);
  }

  @Override
  default Optional<StopReason> stall(List<Checkpoint> history) {
    return convergences().stream().anyMatch(ConvergenceState::needsSteps)
        ? Optional.empty()
        : Optional.of(ConvergenceState.NO_PROGRESS);
  }

  /**
   * Narrows the wide gaps of problems that have met their residual, for a small share of the cost
   * of a step. The bound of a good point is often poor for a reason that is quickly mended.
   */
  default void polish() {}

  String name();

  /** Returns the method that should take the next step. */
  default GlmSolver successor() {
    return this;
  }
}
