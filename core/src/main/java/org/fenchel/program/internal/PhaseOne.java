package org.fenchel.program.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/**
 * A search for a proof, as the solution of a linear program that always has one. The driver sees
 * the status of the user's program, so it ends only by a proof, a limit or a stall.
 */
final class PhaseOne implements Iteration {
  /** What is asked about the user's program. */
  enum Question {
    FEASIBLE,
    BOUNDED
  }

  /** An auxiliary program solved this well has no proof left to give. */
  private static final double EXHAUSTED = VerifiedClaims.LEAST_ERROR;

  private final Question question;
  private final ProgramIteration run;
  private final VerifiedClaims claims;
  private final ProgramResiduals own;

  PhaseOne(
      Question question, VerifiedClaims auxiliary, ProgramIteration run, VerifiedClaims claims) {
    this.question = question;
    this.run = run;
    this.claims = claims;
    this.own = auxiliary.residuals();
  }

  /** Returns the program whose solution answers a question about {@code form}. */
  static ProblemData auxiliary(Question question, ProblemData form) {
    return question == Question.FEASIBLE ? leastViolation(form) : steepestRay(form);
  }

  /** Each limit may be missed at a price. The dual solution is then a Farkas certificate. */
  private static ProblemData leastViolation(ProblemData form) {
    double[] units = SparseProduct.rowUnits(form.a());
    Triplets entries = new Triplets();
    entries.addAll(form.a(), 0);
    int columns = form.columns();
    for (int i = 0; i < form.rows(); i++) {

      if (Double.isFinite(form.rowLower()[i])) {
        entries.add(i, columns++, units[i]);
      }
      if (Double.isFinite(form.rowUpper()[i])) {
        entries.add(i, columns++, -units[i]);
      }
    }
    int misses = columns - form.columns();
    return ProblemData.unconstrained(
            ProblemData.joined(new double[form.columns()], ProblemData.filled(misses, 1)))
        .plusRows(entries.toMatrix(form.rows(), columns), form.rowLower(), form.rowUpper())
        .withBounds(
            ProblemData.joined(form.lower(), new double[misses]),
            ProblemData.joined(form.upper(), ProblemData.filled(misses, Double.POSITIVE_INFINITY)));
  }

  /**
   * Minimises {@code cᵀd} over the directions in a unit cube that meet no side and no curvature.
   */
  private static ProblemData steepestRay(ProblemData form) {
    double infinity = Double.POSITIVE_INFINITY;
    ProblemData cone =
        ProblemData.unconstrained(form.c())
            .plusRows(form.a(), open(form.rowLower(), -infinity), open(form.rowUpper(), infinity))
            .withBounds(open(form.lower(), -1), open(form.upper(), 1));
    double[] zeros = new double[form.columns()];
    return form.isLinear() ? cone : cone.plusRows(form.q(), zeros, zeros);
  }

  /** Returns 0 for each side that is there, and {@code otherwise} for the rest. */
  private static double[] open(double[] sides, double otherwise) {
    double[] open = new double[sides.length];
    for (int i = 0; i < open.length; i++) {
      open[i] = Double.isFinite(sides[i]) ? 0 : otherwise;
    }
    return open;
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return run.stepsBetweenChecks(stepsTaken);
  }

  @Override
  public Measurement measure() {
    own.of(run.primal(), run.dual());
    ProgramResiduals standing = claims.residuals();
    if (question == Question.BOUNDED) {
      claims.offerRay(own.x());
    } else if (Double.isFinite(own.error())) {
      claims.offerFarkas(run.dual());
      claims.assess(own.x(), new double[standing.y().length]);
    }
    return standing.measurement();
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
    boolean answered = question == Question.FEASIBLE && claims.hasFeasiblePoint();
    return answered || !(own.error() > EXHAUSTED)
        ? Optional.of(new StopReason("error of the auxiliary program", own.error(), EXHAUSTED))
        : run.stall(history);
  }
}
