package org.fenchel.program;

import java.util.Optional;
import org.fenchel.program.internal.ProgramOutcome;

/**
 * The primal and dual point that the solve of a {@link Program} reached, and the proof if there is
 * no optimum. Arrays are copies, in the order of the program's variables or constraints.
 */
public final class ProgramSolution {
  private final ProgramOutcome found;
  private final double sense;
  private final ProgramNames variables;
  private final ProgramNames constraints;

  ProgramSolution(
      ProgramOutcome found, boolean maximizes, ProgramNames variables, ProgramNames constraints) {
    this.found = found;
    this.sense = maximizes ? -1 : 1;
    this.variables = variables;
    this.constraints = constraints;
  }

  /** Returns {@code x}. */
  public double[] values() {
    return times(1, found.residuals().x());
  }

  /** Returns the value of the variable with this name. */
  public double value(String variable) {
    return found.residuals().x()[variables.placeOf(variable)] + 0.0;
  }

  /** Returns the value of a builder's variable. */
  public double value(ProgramBuilder.Variable variable) {
    return value(variable.name());
  }

  /** Returns {@code Ax}. */
  public double[] activities() {
    return times(1, found.residuals().activities());
  }

  /** Returns the left side of the constraint with this name. */
  public double activity(String constraint) {
    return found.residuals().activities()[constraints.placeOf(constraint)] + 0.0;
  }

  /** Returns {@code y}: how fast the optimum changes with each constraint's active limit. */
  public double[] duals() {
    return times(sense, found.residuals().y());
  }

  /** Returns the dual value of the constraint with this name. */
  public double dual(String constraint) {
    return sense * found.residuals().y()[constraints.placeOf(constraint)] + 0.0;
  }

  /** Returns {@code c + Qx − Aᵀy}: how fast the optimum changes with each active bound. */
  public double[] reducedCosts() {
    return times(sense, found.residuals().reducedCosts());
  }

  /** Returns the reduced cost of the variable with this name. */
  public double reducedCost(String variable) {
    return sense * found.residuals().reducedCosts()[variables.placeOf(variable)] + 0.0;
  }

  /**
   * Returns Farkas's proof that the program is infeasible: a weight {@code yᵢ} for each constraint,
   * positive for its lower limit and negative for its upper one. The weighted limits add up to more
   * than {@code yᵀAx} can be within the variables' bounds. It is absent with any other status, and
   * where two sides of one variable or constraint cross, which a warning then names.
   */
  public Optional<double[]> farkasCertificate() {
    return found.farkas().map(y -> times(1, y));
  }

  /**
   * Returns the proof that the program is unbounded: a direction in which {@link #values} stay
   * feasible and the objective improves without end. It is absent with any other status.
   */
  public Optional<double[]> ray() {
    return found.ray().map(d -> times(1, d));
  }

  private static double[] times(double sign, double[] values) {
    double[] copy = new double[values.length];
    for (int i = 0; i < copy.length; i++) {
      // Adding zero turns −0 into 0.
      copy[i] = sign * values[i] + 0.0;
    }
    return copy;
  }
}
