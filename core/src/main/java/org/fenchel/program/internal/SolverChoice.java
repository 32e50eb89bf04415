package org.fenchel.program.internal;

import java.util.Optional;
import java.util.function.Supplier;
import org.fenchel.kernel.Precision;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.internal.interior.InteriorPointSolver;
import org.fenchel.program.internal.pdhg.PdhgSolver;
import org.fenchel.program.internal.simplex.SimplexSolver;
import org.fenchel.solver.Options;

/**
 * The method for a program.
 *
 * @param reserve what {@code auto} turns to if that stalls
 * @param note what the user should know about the choice
 */
record SolverChoice(
    ProgramSolver first, Supplier<Optional<ProgramSolver>> reserve, Optional<String> note) {
  /**
   * A linear program this small gets a vertex, whose numbers are the round ones that people expect.
   */
  private static final int SMALL_ROWS = 100;

  private static final int SMALL_COLUMNS = 1000;

  /** The arithmetic of one factorisation that is worth its accuracy: a second or two. */
  private static final double AFFORDABLE = 5e10;

  /** PDHG takes long over small tolerances, so for them a dearer factor is still the better way. */
  private static final double TIGHT = 1e-6;

  private static final double AFFORDABLE_WHEN_TIGHT = 2e12;

  static SolverChoice choose(ProgramMethod method, ProblemData form, Options options) {
    return switch (method) {
      case INTERIOR -> only(InteriorPointSolver.of(form));
      case PDHG -> only(new PdhgSolver());
      case SIMPLEX -> only(new SimplexSolver());
      case AUTO -> bySize(form, options);
    };
  }

  private static SolverChoice only(ProgramSolver solver) {
    return new SolverChoice(solver, Optional::empty, Optional.empty());
  }

  private static SolverChoice bySize(ProblemData form, Options options) {
    if (options.precision().orElse(Precision.F64) == Precision.F32) {
      return only(new PdhgSolver());
    }
    boolean tight = options.tolerance().orElse(1) < TIGHT;
    double flops = tight ? AFFORDABLE_WHEN_TIGHT : AFFORDABLE;
    Supplier<Optional<ProgramSolver>> interior = () -> InteriorPointSolver.within(form, flops);
    if (form.isLinear() && form.rows() <= SMALL_ROWS && form.columns() <= SMALL_COLUMNS) {
      return new SolverChoice(new SimplexSolver(), interior, Optional.empty());
    }
    Supplier<Optional<ProgramSolver>> simplex =
        () -> SimplexSolver.takes(form) ? Optional.of(new SimplexSolver()) : Optional.empty();
    Optional<ProgramSolver> factorising = interior.get();
    if (factorising.isPresent()) {
      return new SolverChoice(factorising.get(), simplex, Optional.empty());
    }
    return new SolverChoice(
        new PdhgSolver(),
        Optional::empty,
        options.tolerance().isPresent()
            ? Optional.empty()
            : Optional.of(
                "A factorisation of this program would be slow, so it went to pdhg, whose tolerance is 1e-4."));
  }
}
