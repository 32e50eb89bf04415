package org.fenchel.program;

import java.util.List;
import java.util.Objects;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramOutcome;
import org.fenchel.program.internal.ProgramSolve;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/**
 * A linear or convex quadratic program:
 *
 * <pre>
 *   minimise or maximise  ½xᵀQx + cᵀx + c₀
 *   subject to            lowerLimits ≤ Ax ≤ upperLimits,   lowerBounds ≤ x ≤ upperBounds
 * </pre>
 *
 * <p>A side that is absent is infinite, and an equality has two equal limits. Start from arrays
 * with {@link #minimize} or {@link #maximize}, or term by term with {@link #builder}. A program is
 * immutable: each setter returns a changed copy. Vectors are copied, and matrices are shared.
 */
public final class Program {
  private final boolean maximizes;
  private final ProblemData stated;
  private final ProgramNames variables;
  private final ProgramNames constraints;
  private final ProgramMethod method;

  private Program(
      boolean maximizes,
      ProblemData stated,
      ProgramNames variables,
      ProgramNames constraints,
      ProgramMethod method) {
    this.maximizes = maximizes;
    this.stated = stated;
    this.variables = variables;
    this.constraints = constraints;
    this.method = method;
  }

  /** Starts a program that is written term by term. */
  public static ProgramBuilder builder() {
    return new ProgramBuilder();
  }

  /** Starts a program that minimises {@code cᵀx} over free variables. */
  public static Program minimize(double... costs) {
    return of(false, costs);
  }

  /** Starts a program that maximises {@code cᵀx} over free variables. */
  public static Program maximize(double... costs) {
    return of(true, costs);
  }

  private static Program of(boolean maximizes, double[] costs) {
    return new Program(
        maximizes,
        ProblemData.unconstrained(ArrayChecks.finite("cost", costs).clone()),
        ProgramNames.numbered("variable", "x", costs.length),
        ProgramNames.numbered("constraint", "r", 0),
        ProgramMethod.AUTO);
  }

  /** Sets the symmetric {@code Q} of the term {@code ½xᵀQx}. Both triangles must be there. */
  public Program quadratic(SparseMatrix q) {
    return with(
        stated.withObjective(ArrayChecks.symmetric(q, stated.columns()), stated.c(), constant()));
  }

  /** Sets the objective's constant {@code c₀}. */
  public Program constant(double constant) {
    return with(
        stated.withObjective(stated.q(), stated.c(), Arguments.finite("The constant", constant)));
  }

  /** Returns the objective's constant. */
  public double constant() {
    return stated.constant();
  }

  /** Adds the constraints {@code lower ≤ Ax ≤ upper}, and numbers all constraints afresh. */
  public Program subjectTo(SparseMatrix a, double[] lower, double[] upper) {
    ArrayChecks.sides("constraint", lower, upper, a.rows());
    ProblemData more =
        stated.plusRows(ArrayChecks.matrix("constraint matrix", a, stated.columns()), lower, upper);
    return new Program(
        maximizes, more, variables, ProgramNames.numbered("constraint", "r", more.rows()), method);
  }

  /** Sets the bounds {@code lower ≤ x ≤ upper}. */
  public Program within(double[] lower, double[] upper) {
    ArrayChecks.sides("variable", lower, upper, stated.columns());
    return with(stated.withBounds(lower.clone(), upper.clone()));
  }

  /** Gives every variable the same bounds. */
  public Program within(double lower, double upper) {
    return within(
        ProblemData.filled(stated.columns(), lower), ProblemData.filled(stated.columns(), upper));
  }

  /** Names the variables and constraints, in place of {@code x0, x1, …} and {@code r0, r1, …}. */
  public Program named(List<String> variableNames, List<String> constraintNames) {
    return new Program(
        maximizes,
        stated,
        ProgramNames.of("variable", variableNames, stated.columns()),
        ProgramNames.of("constraint", constraintNames, stated.rows()),
        method);
  }

  /** Chooses the method. The default is {@link ProgramMethod#AUTO}. */
  public Program using(ProgramMethod chosen) {
    return new Program(maximizes, stated, variables, constraints, Objects.requireNonNull(chosen));
  }

  private Program with(ProblemData other) {
    return new Program(maximizes, other, variables, constraints, method);
  }

  /** Returns whether the objective is maximised. */
  public boolean maximizes() {
    return maximizes;
  }

  /** Returns whether there is no quadratic term. */
  public boolean isLinear() {
    return stated.isLinear();
  }

  /** Returns the variables' names, in order. */
  public List<String> variables() {
    return variables.list();
  }

  /** Returns the constraints' names, in order. */
  public List<String> constraints() {
    return constraints.list();
  }

  /** Returns {@code c}. */
  public double[] costs() {
    return stated.c().clone();
  }

  /** Returns {@code Q}, which has no entries in a linear program. */
  public SparseMatrix quadraticMatrix() {
    return stated.q();
  }

  /** Returns {@code A}. */
  public SparseMatrix constraintMatrix() {
    return stated.a();
  }

  /** Returns what {@code Ax} is at least. */
  public double[] lowerLimits() {
    return stated.rowLower().clone();
  }

  /** Returns what {@code Ax} is at most. */
  public double[] upperLimits() {
    return stated.rowUpper().clone();
  }

  /** Returns what {@code x} is at least. */
  public double[] lowerBounds() {
    return stated.lower().clone();
  }

  /** Returns what {@code x} is at most. */
  public double[] upperBounds() {
    return stated.upper().clone();
  }

  /** Solves with the default options. */
  public ProgramResult solve() {
    return solve(method, Options.defaults());
  }

  /** Solves with the method of {@link #using}, or else the one that suits the program. */
  public ProgramResult solve(Options options) {
    return solve(method, options);
  }

  /**
   * Solves until the gap and the residuals, measured on this program as it stands, are within the
   * tolerance, or until a proof that there is no optimum has passed its check.
   *
   * @throws IllegalArgumentException if the objective is not convex (when maximising, not concave),
   *     or the method cannot take this program
   */
  public ProgramResult solve(ProgramMethod method, Options options) {
    ProblemData minimised = maximizes ? stated.negated() : stated;
    ProgramSolve solve =
        new ProgramSolve(minimised, variables.list(), constraints.list(), maximizes);
    Result<ProgramOutcome> result = solve.solve(method, options);
    return new SolvedProgram(
        result.map(found -> new ProgramSolution(found, maximizes, variables, constraints)),
        result.solution().residuals(),
        maximizes);
  }

  @Override
  public String toString() {
    return (isLinear() ? "linear" : "quadratic")
        + " program of "
        + stated.columns()
        + " variables, "
        + stated.rows()
        + " constraints and "
        + stated.a().entries()
        + " non-zeros";
  }
}
