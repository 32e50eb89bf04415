package org.fenchel.program;

import java.util.OptionalDouble;
import org.fenchel.program.internal.Assessment;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;

/** The result of a program, with its residuals. */
final class SolvedProgram extends Sensed<ProgramSolution> implements ProgramResult {
  private final Assessment assessment;
  private final boolean maximizes;

  SolvedProgram(Result<ProgramSolution> minimum, Assessment assessment, boolean maximizes) {
    super(minimum, maximizes);
    this.assessment = assessment;
    this.maximizes = maximizes;
  }

  @Override
  public OptionalDouble dualObjective() {
    boolean hasNone = status() == Status.INFEASIBLE || status() == Status.UNBOUNDED;
    return hasNone || !Double.isFinite(assessment.dualObjective())
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            maximizes ? 0 - assessment.dualObjective() : assessment.dualObjective());
  }

  @Override
  public double primalResidual() {
    return assessment.primalResidual();
  }

  @Override
  public double dualResidual() {
    return assessment.dualResidual();
  }
}
