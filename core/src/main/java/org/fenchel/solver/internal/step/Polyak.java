package org.fenchel.solver.internal.step;

import org.fenchel.solver.StepRule;

/** The step {@code (f(x) − f*)/‖g‖²}, which needs the optimum. */
public record Polyak(double optimum) implements StepRule {
  public double at(double value, double squaredNorm) {
    return Math.max(0, value - optimum) / squaredNorm;
  }
}
