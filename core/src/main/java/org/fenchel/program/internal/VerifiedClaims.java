package org.fenchel.program.internal;

import java.util.Objects;
import java.util.Optional;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** The checked facts about one program, which all the searches of a solve add to. */
final class VerifiedClaims {
  private final ProblemData form;
  private final double tolerance;
  private final ProgramResiduals residuals;
  private @Nullable FarkasCheck proofs;
  private Optional<FarkasCheck.Proof> farkas = Optional.empty();
  private Optional<FarkasCheck.Proof> ray = Optional.empty();
  private double @Nullable [] feasible;

  /** Takes the residuals to measure with, and the residual up to which a point is feasible. */
  VerifiedClaims(ProblemData form, ProgramResiduals residuals, double tolerance) {
    this.form = form;
    this.tolerance = tolerance;
    this.residuals = residuals;
  }

  /** Measures a point, which becomes the solve's answer, and keeps the first that is feasible. */
  ProgramResiduals assess(double[] x, double[] y) {
    residuals.of(x, y);
    if (feasible == null && residuals.primalResidual() <= tolerance) {
      feasible = residuals.x().clone();
    }
    return residuals;
  }

  ProgramResiduals residuals() {
    return residuals;
  }

  void offerFarkas(double[] candidate) {
    farkas = farkas.isPresent() ? farkas : proofs().farkas(candidate);
  }

  void offerRay(double[] candidate) {
    ray = ray.isPresent() ? ray : proofs().ray(candidate);
  }

  private FarkasCheck proofs() {
    if (proofs == null) {
      proofs = new FarkasCheck(form);
    }
    return proofs;
  }

  boolean hasFeasiblePoint() {
    return feasible != null;
  }

  boolean hasRay() {
    return ray.isPresent();
  }

  Optional<StopReason> infeasibility() {
    return farkas.map(
        proof -> new StopReason("margin of the Farkas certificate", proof.margin(), 0));
  }

  /** A ray proves unboundedness only together with a point that it can start from. */
  Optional<StopReason> unboundedness() {
    return feasible == null
        ? Optional.empty()
        : ray.map(proof -> new StopReason("improvement along the ray", proof.margin(), 0));
  }

  ProgramOutcome findings(Status status) {
    if (status == Status.UNBOUNDED) {
      residuals.of(Objects.requireNonNull(feasible), new double[form.rows()]);
      return new ProgramOutcome(residuals, Optional.empty(), ray.map(FarkasCheck.Proof::vector));
    }
    return new ProgramOutcome(residuals, farkas.map(FarkasCheck.Proof::vector), Optional.empty());
  }
}
