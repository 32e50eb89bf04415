package org.fenchel.svm.margin;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.WarmStart;
import org.fenchel.solver.smooth.Newton;

/**
 * The log-barrier method for the soft margin. The library's Newton method finds each centre, and
 * {@code κ} then falls. With the slacks minimised out, a step costs a system in {@code (w, b)}
 * alone, however many points there are.
 */
final class SoftBarrier extends MarginIteration {
  private static final double SHRINK = 0.1;

  /** The fall of the barrier function, in units of its weight, at which a point is a centre. */
  private static final double CENTRED = 1e-6;

  private static final double LEAST_KAPPA = 1e-30;

  private final BarrierObjective objective;
  private double kappa = 1;
  private Run run;
  private double value;
  private boolean centred;

  SoftBarrier(MarginOperator margins) {
    super(margins);
    this.objective = new BarrierObjective(margins);
    this.run = centring(margins.site.zeros(margins.design.columns + 1));
  }

  private Run centring(Tensor start) {
    objective.setKappa(kappa);
    value = objective.value(start);
    WarmStart from = WarmStart.at(Dense.of(start).toHost());
    return EmbeddedMethod.start(
        new Newton(), ProblemStatement.EMPTY.plus(objective, false).from(from), margins.site);
  }

  @Override
  public void step() {
    if (centred) {
      kappa *= SHRINK;
      run = centring(run.point());
    }
    run.step();
    double before = value;
    value = objective.value(run.point());
    centred = !(before - value > CENTRED * kappa * margins.design.cost);
  }

  @Override
  Tensor multipliers() {
    return objective.multipliers(run.point());
  }

  @Override
  Tensor weights() {
    return run.point().slice(0, margins.design.columns);
  }

  @Override
  boolean takesNewtonSteps() {
    return true;
  }

  @Override
  boolean isSpent() {
    return kappa < LEAST_KAPPA;
  }
}
