package org.fenchel.program.internal;

import java.util.Objects;
import java.util.Optional;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** The checked facts about one program, which all the searches of a solve add to. */
final class Evidence {
  private final Form form;
  private final double tolerance;
  private final Assessment assessment;
  private @Nullable Proofs proofs;
  private Optional<Proofs.Proof> farkas = Optional.empty();
  private Optional<Proofs.Proof> ray = Optional.empty();
  private double @Nullable [] feasible;

  /** Takes the assessment to measure with, and the residual up to which a point is feasible. */
  Evidence(Form form, Assessment assessment, double tolerance) {
    this.form = form;
    this.tolerance = tolerance;
    this.assessment = assessment;
  }

  /** Measures a point, which becomes the solve's answer, and keeps the first that is feasible. */
  Assessment assess(double[] x, double[] y) {
    assessment.of(x, y);
    if (feasible == null && assessment.primalResidual() <= tolerance) {
      feasible = assessment.x().clone();
    }
    return assessment;
  }

  Assessment assessment() {
    return assessment;
  }

  void offerFarkas(double[] candidate) {
    farkas = farkas.isPresent() ? farkas : proofs().farkas(candidate);
  }

  void offerRay(double[] candidate) {
    ray = ray.isPresent() ? ray : proofs().ray(candidate);
  }

  private Proofs proofs() {
    if (proofs == null) {
      proofs = new Proofs(form);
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

  Findings findings(Status status) {
    if (status == Status.UNBOUNDED) {
      assessment.of(Objects.requireNonNull(feasible), new double[form.rows()]);
      return new Findings(assessment, Optional.empty(), ray.map(Proofs.Proof::vector));
    }
    return new Findings(assessment, farkas.map(Proofs.Proof::vector), Optional.empty());
  }
}
