package org.fenchel.program.internal.pdhg;

import java.util.Optional;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** Decides when one kind of proof is worth checking, and how long it is worth waiting for. */
final class InfeasibilityDetector {
  /** One of the methods of {@link RayEstimator}. */
  interface Judge {
    RayEstimator.CandidateRay weigh(
        SaddleProblem saddle, PrimalDualPoint point, PrimalDualPoint from);
  }

  /** A program with an optimum near its iterates has no candidate stronger than about 1. */
  private static final double WORTH_CHECKING = 100;

  /**
   * Candidates that get so strong, stop growing and fail their checks are left to another search.
   */
  private static final double CONVINCING = 1e5;

  private static final long PATIENCE = 2000;

  private final Judge judge;
  private final double horizon;
  private long nextLook;
  private long deadline = Long.MAX_VALUE;
  private double toBeat = CONVINCING;
  private double strength;
  private double distance;
  private double @Nullable [] candidate;

  /** Takes the norm beyond which the drifting variable is lost, with or without a candidate. */
  InfeasibilityDetector(Judge judge, double horizon) {
    this.judge = judge;
    this.horizon = horizon;
  }

  /**
   * Weighs the directions of the last step and of the whole epoch, if the run has grown by an
   * eighth since it last did, and fetches one that is strong.
   */
  void look(SaddleProblem saddle, Halpern halpern, long taken) {
    if (taken < nextLook) {
      return;
    }
    nextLook = taken + taken / 8;
    double overEpoch = judge.weigh(saddle, halpern.image, halpern.anchor).strength();
    RayEstimator.CandidateRay ray = judge.weigh(saddle, halpern.image, halpern.point);
    if (overEpoch > ray.strength()) {
      ray = judge.weigh(saddle, halpern.image, halpern.anchor);
    }
    strength = ray.strength();
    distance = ray.distance();
    if (hasCandidate()) {
      candidate = ray.direction().toDoubleArray();
    }
    if (strength > toBeat) {
      toBeat = 2 * strength;
      deadline = 2 * taken + PATIENCE;
    }
  }

  boolean hasCandidate() {
    return strength >= WORTH_CHECKING;
  }

  /** Hands over the latest strong direction, once. */
  Optional<double[]> take() {
    Optional<double[]> taken = Optional.ofNullable(candidate);
    candidate = null;
    return taken;
  }

  /** Returns why this search should give way to one for the proof alone. */
  Optional<StopReason> impatience(long taken) {
    if (distance > horizon) {
      return Optional.of(new StopReason("norm of the scaled iterate", distance, horizon));
    }
    return taken > deadline && hasCandidate()
        ? Optional.of(new StopReason("drift of the iterates", strength, WORTH_CHECKING))
        : Optional.empty();
  }
}
