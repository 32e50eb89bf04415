package org.fenchel.program;

import java.util.OptionalDouble;
import org.fenchel.program.internal.ProgramResiduals;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;

/** The result of a program, with its residuals. */
final class SolvedProgram extends ResultInSense<ProgramSolution> implements ProgramResult {
  private final ProgramResiduals residuals;
  private final boolean maximizes;

  SolvedProgram(Result<ProgramSolution> minimum, ProgramResiduals residuals, boolean maximizes) {
    super(minimum, maximizes);
    this.residuals = residuals;
    this.maximizes = maximizes;
  }

  @Override
  public OptionalDouble dualObjective() {
    boolean hasNone = status() == Status.INFEASIBLE || status() == Status.UNBOUNDED;
    return hasNone || !Double.isFinite(residuals.dualObjective())
        ? OptionalDouble.empty()
        : OptionalDouble.of(maximizes ? 0 - residuals.dualObjective() : residuals.dualObjective());
  }

  @Override
  public double primalResidual() {
    return residuals.primalResidual();
  }

  @Override
  public double dualResidual() {
    return residuals.dualResidual();
  }
}
