package org.fenchel.program.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.program.ProgramMethod;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.Requests;

/** The whole solve of a program: what must hold before a method starts, and which methods run. */
public final class ProgramSolve {
  private final ProblemData form;
  private final List<String> variables;
  private final List<String> constraints;
  private final boolean negated;

  /** Takes the form to minimise, which is {@code negated} if its user maximises. */
  public ProgramSolve(
      ProblemData form, List<String> variables, List<String> constraints, boolean negated) {
    this.form = form;
    this.variables = variables;
    this.constraints = constraints;
    this.negated = negated;
  }

  public Result<ProgramOutcome> solve(ProgramMethod method, Options options) {
    long start = System.nanoTime();
    Deadline deadline = Requests.deadline(options, start);
    // The driver has a deadline of its own, which must remember a cancellation that this one saw.
    Options shared = options.cancellation(deadline::isCancelled);
    SolverChoice solvers =
        deadline.attempt(() -> SolverChoice.choose(method, form, options)).orElse(null);
    if (solvers == null) {
      Driver driver = new Driver(shared, StopRule.gap(1), 0, start);
      // Only the ordering for the interior-point method takes long to choose by.
      String name = ProgramMethod.INTERIOR.toString();
      return driver.solve(Workload.SMALL, workspace -> stoppedInSetup(name, driver, workspace));
    }
    ProgramSolver first = solvers.first();
    double tolerance = options.tolerance().orElse(first.defaultTolerance());
    StopRule rule = StopRule.gap(tolerance).and(StopRule.residual(tolerance));
    Driver driver = new Driver(shared, rule, first.iterationLimit(form), start);
    return driver.solve(
        first.workload(form, options), workspace -> run(solvers, driver, workspace, options));
  }

  /** Returns the origin, and no bound, since the objective is not yet known to be convex. */
  private Result<ProgramOutcome> stoppedInSetup(String method, Driver driver, Workspace workspace) {
    ProgramResiduals origin =
        new ProgramResiduals(form, new ResidualScales(form, CurtisReidScaling.of(form, 0)), 1)
            .of(new double[form.columns()], new double[form.rows()]);
    ProgramOutcome findings = new ProgramOutcome(origin, Optional.empty(), Optional.empty());
    Outcome outcome =
        driver.stopped(origin.measurement().withoutBound().with(Measurement.Detail.NONE));
    return driver.result(findings, outcome, method, workspace, Precision.F64);
  }

  private Result<ProgramOutcome> run(
      SolverChoice solvers, Driver driver, Workspace workspace, Options options) {
    Deadline deadline = driver.deadline();
    boolean checked = deadline.completes(0, () -> checkConvexity(driver, workspace));
    ResidualScales residualScales =
        checked ? deadline.attempt(() -> new ResidualScales(form)).orElse(null) : null;
    if (residualScales == null) {
      return stoppedInSetup(solvers.first().name(), driver, workspace);
    }
    SolveAttempt attempt =
        new SolveAttempt(form, residualScales, solvers.first(), driver, workspace, options);
    Optional<StopReason> crossing =
        crossing("variable", variables, form.lower(), form.upper(), driver)
            .or(
                () ->
                    crossing("constraint", constraints, form.rowLower(), form.rowUpper(), driver));
    if (crossing.isPresent()) {
      return attempt.result(attempt.refute(crossing.get()), negated);
    }
    solvers.note().ifPresent(driver::warn);
    Outcome outcome = attempt.run();
    if (!SolveAttempt.isOpen(outcome)) {
      return attempt.result(outcome, negated);
    }
    Optional<Optional<ProgramSolver>> reserve = deadline.attempt(solvers.reserve());
    if (reserve.isEmpty()) {
      outcome = driver.stopped(outcome.measurement());
    } else if (reserve.get().isPresent()) {
      SolveAttempt second =
          new SolveAttempt(form, residualScales, reserve.get().get(), driver, workspace, options);
      Outcome later = second.run();
      if (second.betters(later, attempt)) {
        return second.result(later, negated);
      }
      if (!SolveAttempt.isOpen(later)) {
        outcome = new Outcome(later.status(), later.reasons(), outcome.measurement());
      }
    }
    return attempt.result(outcome, negated);
  }

  private void checkConvexity(Driver driver, Workspace workspace) {
    Convexity.Verdict verdict = Convexity.of(form.q(), workspace);
    if (verdict == Convexity.Verdict.NOT_CONVEX) {
      throw new IllegalArgumentException(
          negated
              ? "The objective is not concave: a maximum needs a negative semidefinite quadratic term."
              : "The objective is not convex: a minimum needs a positive semidefinite quadratic term.");
    }
    if (verdict == Convexity.Verdict.PRESUMED) {
      driver.warn(
          "The quadratic term is too large to factorise, so it was only probed."
              + " The bound holds if the term is semidefinite.");
    }
  }

  private static Optional<StopReason> crossing(
      String kind, List<String> names, double[] lower, double[] upper, Driver driver) {
    for (int i = 0; i < lower.length; i++) {
      if (lower[i] > upper[i]) {
        driver.warn(
            String.format(
                Locale.ROOT,
                "The %s \"%s\" must be at least %s and at most %s.",
                kind,
                names.get(i),
                lower[i],
                upper[i]));
        return Optional.of(new StopReason("lower side of a " + kind, lower[i], upper[i]));
      }
    }
    return Optional.empty();
  }
}
