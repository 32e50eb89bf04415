package org.fenchel.program.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/** A search for the optimum, as the driver sees it: measured and checked on the user's program. */
final class VerifiedIteration implements Iteration {
  private final ProgramRun run;
  private final VerifiedClaims claims;

  VerifiedIteration(ProgramRun run, VerifiedClaims claims) {
    this.run = run;
    this.claims = claims;
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  public void advance(int steps) {
    run.advance(steps);
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return run.stepsBetweenChecks(stepsTaken);
  }

  @Override
  public Measurement measure() {
    Optional<Measurement> estimate = run.estimate();
    run.farkas().ifPresent(claims::offerFarkas);
    run.ray().ifPresent(claims::offerRay);
    return estimate.isPresent() ? estimate.get() : certify();
  }

  @Override
  public Measurement certify() {
    return claims.assess(run.primal(), run.dual()).measurement();
  }

  @Override
  public Optional<StopReason> infeasibility() {
    return claims.infeasibility();
  }

  @Override
  public Optional<StopReason> unboundedness() {
    return claims.unboundedness();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return claims.hasRay()
        ? Optional.of(new StopReason("feasible points", 0, 1))
        : run.stall(history);
  }
}
