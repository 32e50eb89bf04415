package org.fenchel.solver;

import java.time.Duration;
import java.util.OptionalDouble;

/** What was known at one check of a solve. Only Fenchel implements it, and it may gain methods. */
public interface Checkpoint {
  /** Returns the number of iterations since the solve began. */
  long iteration();

  /** Returns the time since the solve began. */
  Duration elapsed();

  /**
   * Returns which of the solve's independent problems the values describe, counted from 0. A
   * classifier solves one per pair of classes; most solves have one in all.
   */
  int part();

  /** Returns the number of independent problems in the solve. */
  int parts();

  /** Returns the objective at the current point. */
  double objective();

  /** Returns a lower bound on the optimum, where the problem has one. */
  OptionalDouble lowerBound();

  /**
   * Returns {@code (objective − lowerBound) / max(|objective|, |lowerBound|, floor)}, if there is a
   * bound and the point is feasible.
   */
  OptionalDouble gap();

  /** Returns the violation of the optimality conditions, where the method measures one. */
  OptionalDouble residual();

  /** Returns the norm of the gradient, or with non-smooth terms of its nearest counterpart. */
  OptionalDouble gradientNorm();

  /**
   * Returns the distance of the point from that of the previous check. It costs a copy, so only a
   * {@link Problem} with a stop rule in its options measures it.
   */
  OptionalDouble pointChange();

  /** Returns the norm of the point, where its change is measured. */
  OptionalDouble pointNorm();

  /**
   * Returns whether the values come from the method's running state, rounding errors and all, or
   * the residual lacks its costly part. A solve never ends on an estimate.
   */
  boolean isEstimate();
}
