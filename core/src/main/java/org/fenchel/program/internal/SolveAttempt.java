package org.fenchel.program.internal;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;

/** One method's try at a program: the search for an optimum, and failing that for a proof. */
final class SolveAttempt {
  /** A residual that counts as none, whatever the tolerance. */
  private static final double FEASIBLE = 1e-9;

  /**
   * An {@link ProgramResiduals#amplification} that is worth a warning. Most programs stay below 5.
   */
  private static final double AMPLIFIED = 30;

  private final ProblemData form;
  private final ResidualScales residualScales;
  private final ProgramSolver solver;
  private final Driver driver;
  private final Workspace workspace;
  private final Options options;
  private final double tolerance;
  private final VerifiedClaims claims;
  private Precision precision = Precision.F64;
  private OptionalDouble nearbyBound = OptionalDouble.empty();

  SolveAttempt(
      ProblemData form,
      ResidualScales residualScales,
      ProgramSolver solver,
      Driver driver,
      Workspace workspace,
      Options options) {
    this.form = form;
    this.residualScales = residualScales;
    this.solver = solver;
    this.driver = driver;
    this.workspace = workspace;
    this.options = options;
    tolerance = options.tolerance().orElse(solver.defaultTolerance());
    claims =
        new VerifiedClaims(
            form,
            new ProgramResiduals(form, residualScales, tolerance),
            Math.max(tolerance, FEASIBLE));
  }

  /** Returns whether a run ended with no answer, and for no reason of the user's. */
  static boolean isOpen(Outcome outcome) {
    return outcome.status() == Status.STALLED || outcome.status() == Status.DIVERGED;
  }

  private static boolean isProved(Outcome outcome) {
    return outcome.status() == Status.INFEASIBLE || outcome.status() == Status.UNBOUNDED;
  }

  Outcome run() {
    driver.limit(driver.iterations() + solver.iterationLimit(form));
    Outcome outcome;
    try (Workspace scope = workspace.scope()) {
      double wanted = options.stopRule().isPresent() ? 0 : tolerance;
      ProgramIteration run =
          driver
              .deadline()
              .attempt(() -> solver.start(claims, scope, options, wanted))
              .orElse(null);
      if (run == null) {
        return driver.stopped(origin());
      }
      outcome = driver.run(run);
      precision = run.precision();
      if (outcome.status() == Status.CONVERGED && outcome.measurement().lowerBound().isEmpty()) {
        nearbyBound = driver.deadline().attemptWithGrace(() -> boundNear(run)).orElse(nearbyBound);
      }
    }
    return isOpen(outcome) ? explain(outcome) : outcome;
  }

  /**
   * A dual point that proves no bound is often close to one that does. The answer stays as it is.
   */
  private OptionalDouble boundNear(ProgramIteration run) {
    return run.clearDualResidual()
        ? new ProgramResiduals(form, residualScales, tolerance)
            .of(run.primal(), run.dual())
            .lowerBound()
        : OptionalDouble.empty();
  }

  /** Ends without a search, for a reason that makes the program infeasible. */
  Outcome refute(StopReason reason) {
    return new Outcome(Status.INFEASIBLE, List.of(reason), origin());
  }

  private Measurement origin() {
    return claims.assess(new double[form.columns()], new double[form.rows()]).measurement();
  }

  /** Asks whether the search failed because there is nothing to find. If not, it stands. */
  private Outcome explain(Outcome failed) {
    double[] x = claims.residuals().x().clone();
    double[] y = claims.residuals().y().clone();
    boolean dualFeasible = claims.residuals().residual() <= Math.max(tolerance, FEASIBLE);
    Outcome latest = failed;
    if (!claims.hasFeasiblePoint()) {
      latest = ask(PhaseOne.Question.FEASIBLE);
    }
    if (isOpen(latest) && claims.hasFeasiblePoint() && !dualFeasible) {
      latest = ask(PhaseOne.Question.BOUNDED);
    }
    // A rule of the user's own may hold of a point that is not moving.
    boolean converged = latest.status() == Status.CONVERGED;
    if (isProved(latest) || (converged && error() <= tolerance)) {
      return latest;
    }
    Outcome ending = isOpen(latest) || converged ? failed : latest;
    return new Outcome(ending.status(), ending.reasons(), claims.assess(x, y).measurement());
  }

  private Outcome ask(PhaseOne.Question question) {
    try (Workspace scope = workspace.scope()) {
      return driver
          .deadline()
          .attempt(() -> phaseOne(question, scope))
          .map(driver::run)
          .orElseGet(() -> driver.stopped(claims.residuals().measurement()));
    }
  }

  private PhaseOne phaseOne(PhaseOne.Question question, Workspace scope) {
    VerifiedClaims auxiliary = new VerifiedClaims(PhaseOne.auxiliary(question, form));
    return new PhaseOne(question, auxiliary, solver.start(auxiliary, scope, options, 0), claims);
  }

  /** Returns the least tolerance that the point reached meets. */
  double error() {
    return claims.residuals().error();
  }

  Result<ProgramOutcome> result(Outcome outcome, boolean negated) {
    ProgramOutcome findings = claims.findings(outcome.status());
    ProgramResiduals reached = findings.residuals();
    if (outcome.status() == Status.CONVERGED) {
      qualify(reached, negated);
    }
    if (solver.runsOnHost(workspace.backend())) {
      driver.ranOnHost();
    }
    Outcome reported = new Outcome(outcome.status(), outcome.reasons(), verified(outcome, reached));
    return driver.result(findings, reported, solver.name(), workspace, precision);
  }

  /** Warns where a point that met the tolerance may yet be further from the optimum. */
  private void qualify(ProgramResiduals reached, boolean negated) {
    OptionalDouble rounding = reached.hiddenRounding();
    if (rounding.isPresent()) {
      driver.warn(
          "The objective is so small beside the data that rounding leaves it uncertain by about "
              + Arguments.show(rounding.getAsDouble())
              + ".");
    }
    if (reached.amplification() > AMPLIFIED) {
      driver.warn(
          "The point is slightly infeasible, and in this program tiny violations add up, so the true optimum may be "
              + (negated ? "lower" : "higher")
              + ". A smaller tolerance would tell.");
    }
  }

  /** A gap means something only between a primal and a dual point that are both nearly feasible. */
  private Measurement verified(Outcome outcome, ProgramResiduals reached) {
    if (isProved(outcome)) {
      return Measurement.of(reached.objective());
    }
    Measurement whole = reached.measurement();
    boolean feasible = reached.primalResidual() <= Math.max(tolerance, FEASIBLE);
    boolean solved = outcome.status() == Status.CONVERGED && reached.error() <= tolerance;
    OptionalDouble bound = whole.lowerBound().isPresent() ? whole.lowerBound() : nearbyBound;
    if (feasible && bound.orElse(whole.objective()) > whole.objective()) {
      // The violations have bought an objective below the optimum, which is then a bound itself.
      bound = OptionalDouble.of(whole.objective());
    }
    Measurement.Detail detail =
        solved || (feasible && reached.dualResidual() <= FEASIBLE)
            ? whole.detail()
            : Measurement.Detail.of(reached.residual(), OptionalDouble.empty());
    return new Measurement(
        whole.objective(), bound, whole.floor(), whole.residual(), false, detail);
  }

  /** Returns whether this attempt, which ended so, is to be reported in place of an earlier one. */
  boolean betters(Outcome outcome, SolveAttempt earlier) {
    return outcome.status() == Status.CONVERGED || isProved(outcome) || error() < earlier.error();
  }
}
