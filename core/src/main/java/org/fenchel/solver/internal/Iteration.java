package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;

/** The state of an iterative method, and its step. The {@link Driver} owns the loop. */
public interface Iteration {
  /**
   * Takes one step. A long one polls the {@code Deadline}, and if it is abandoned there it must
   * leave a point that {@link #measure} tells the truth about.
   */
  void step();

  /** Takes several steps, which a method with a fused kernel does in one pass. */
  default void advance(int steps) {
    for (int i = 0; i < steps; i++) {
      step();
    }
  }

  /** Returns the most steps to ask of {@link #advance} between two looks at the deadline. */
  default int stepsAtOnce() {
    return 1;
  }

  /** Returns how many steps to take before the next check. It must not depend on the clock. */
  default int stepsBetweenChecks(long stepsTaken) {
    return 1;
  }

  Measurement measure();

  /**
   * Returns a better measurement, and in the end one that is no estimate. It may correct the
   * method's state on the way.
   */
  default Measurement certify() {
    return measure();
  }

  /**
   * Forecasts how long {@link #certify} would take now. The driver keeps that much of a time limit
   * back. It asks before every step, so the answer must be cheap.
   */
  default double secondsToCertify() {
    return 0;
  }

  /** Returns the proof, once the method has one, that no point satisfies the constraints. */
  default Optional<StopReason> infeasibility() {
    return Optional.empty();
  }

  /** Returns the proof, once the method has one, that the objective falls without end. */
  default Optional<StopReason> unboundedness() {
    return Optional.empty();
  }

  /**
   * Returns why more steps would not help, where the method knows that from its own state: a line
   * search has failed, say, or no pivot is left. It is asked at every check.
   */
  default Optional<StopReason> stall(List<Checkpoint> history) {
    return Optional.empty();
  }

  /** Returns the rule by which the driver finds a stall in the measurements. */
  default StallRule stallRule() {
    return StallRule.NONE;
  }

  /**
   * Returns the most steps that this run should take, or 0 to leave the limit of the whole solve as
   * it is. A limit in the options overrides both.
   */
  default long iterationLimit() {
    return 0;
  }

  /** Returns the precision that the method is working in. */
  default Precision precision() {
    return Precision.F64;
  }
}
