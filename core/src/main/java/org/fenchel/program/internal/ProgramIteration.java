package org.fenchel.program.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/**
 * A method at work on a program. A subclass only proposes points and proofs, in the program's own
 * units, and each is read before the next step. {@link VerifiedClaims} measures and checks them.
 */
public abstract class ProgramIteration implements Iteration {
  private final VerifiedClaims claims;

  protected ProgramIteration(VerifiedClaims claims) {
    this.claims = claims;
  }

  /** Returns {@code x}. */
  public abstract double[] primal();

  /** Returns {@code y}, positive at a lower limit, with reduced costs {@code c + Qx − Aᵀy}. */
  public abstract double[] dual();

  /**
   * Returns what the {@link ProgramResiduals} of the point would say, if the method can tell more
   * cheaply. It must be marked as an estimate.
   */
  protected Optional<Measurement> estimate() {
    return Optional.empty();
  }

  /**
   * Moves the point so that its dual residual is only rounding error, if the method can do so
   * cheaply, and returns whether it did. No step may follow.
   */
  protected boolean clearDualResidual() {
    return false;
  }

  /** Returns a {@code y} that may prove the program infeasible, when one is worth checking. */
  protected abstract Optional<double[]> farkas();

  /** Returns a direction in which the objective may fall for ever, when one is worth checking. */
  protected abstract Optional<double[]> ray();

  /**
   * Returns why the method has given up. That may be because the program seems to have no optimum:
   * the same method is then run on linear programs whose solutions are the proofs.
   */
  protected abstract Optional<StopReason> reasonToGiveUp();

  @Override
  public final Measurement measure() {
    Optional<Measurement> estimate = estimate();
    farkas().ifPresent(claims::offerFarkas);
    ray().ifPresent(claims::offerRay);
    return estimate.orElseGet(this::certify);
  }

  @Override
  public final Measurement certify() {
    return claims.assess(primal(), dual()).measurement();
  }

  @Override
  public final Optional<StopReason> infeasibility() {
    return claims.infeasibility();
  }

  @Override
  public final Optional<StopReason> unboundedness() {
    return claims.unboundedness();
  }

  @Override
  public final Optional<StopReason> stall(List<Checkpoint> history) {
    return claims.hasRay()
        ? Optional.of(new StopReason("feasible points", 0, 1))
        : reasonToGiveUp();
  }
}
