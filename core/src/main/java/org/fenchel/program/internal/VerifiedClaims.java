package org.fenchel.program.internal;

import java.util.Objects;
import java.util.Optional;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** The checked facts about one program, which all the searches of a solve add to. */
public final class VerifiedClaims {
  /** An error that rounding leaves no room to improve on. */
  static final double LEAST_ERROR = 1e-15;

  private final ProblemData form;
  private final double tolerance;
  private @Nullable ProgramResiduals residuals;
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

  /** For a program that is a step in solving another problem, and may never be measured itself. */
  public VerifiedClaims(ProblemData form) {
    this.form = form;
    this.tolerance = LEAST_ERROR;
  }

  /** Returns the program. */
  public ProblemData form() {
    return form;
  }

  /** Measures a point, which becomes the solve's answer, and keeps the first that is feasible. */
  ProgramResiduals assess(double[] x, double[] y) {
    ProgramResiduals measured = residuals().of(x, y);
    if (feasible == null && measured.primalResidual() <= tolerance) {
      feasible = measured.x().clone();
    }
    return measured;
  }

  ProgramResiduals residuals() {
    if (residuals == null) {
      residuals = new ProgramResiduals(form, new ResidualScales(form), tolerance);
    }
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
      residuals().of(Objects.requireNonNull(feasible), new double[form.rows()]);
      return new ProgramOutcome(residuals(), Optional.empty(), ray.map(FarkasCheck.Proof::vector));
    }
    return new ProgramOutcome(residuals(), farkas.map(FarkasCheck.Proof::vector), Optional.empty());
  }
}
