package org.fenchel.glm.internal.newton;

import java.util.List;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;

/**
 * Passes over {@link ComputedRows}. Each computes a strip once for both of its products, and leaves
 * out the rows that would add nothing. The margins and gradients of a certificate are {@code f64}.
 */
public final class StripPasses implements DataPasses {
  private static final int MOST_ROWS_PER_FEATURE = 200;

  private final ComputedRows matrix;
  private final Preconditioners preconditioners;

  /** Takes the matrix of one problem. */
  public StripPasses(ComputedRows matrix, Workspace workspace) {
    this.matrix = matrix;
    // A larger sample saves passes, so it may cost about as much as one of them.
    double affordable =
        matrix.design().count() * matrix.rowWork() / Math.pow(matrix.design().width(), 3);
    int rowsPerFeature =
        (int)
            Math.max(Preconditioners.ROWS_PER_FEATURE, Math.min(MOST_ROWS_PER_FEATURE, affordable));
    preconditioners = new Preconditioners(matrix, 1, rowsPerFeature, workspace);
  }

  @Override
  public void evaluate(List<NewtonState> states) {
    GlmProblem problem = states.get(0).problem;
    double[] z = problem.z.doubles();
    double[] beta = problem.beta.doubles();
    matrix.pass(
        Precision.F64,
        row -> true,
        problem.w.normInfinity() == 0 ? null : problem.w.doubles(),
        (rows, count, values) -> {
          System.arraycopy(values, 0, z, rows[0], count);
          problem.loss.multipliers(problem.z, problem.beta, rows[0], rows[0] + count);
          System.arraycopy(beta, rows[0], values, 0, count);
        },
        problem.xTBeta.doubles());
  }

  @Override
  public void reevaluate(List<NewtonState> states) {
    evaluate(states);
  }

  @Override
  public boolean estimate(List<NewtonState> states) {
    if (matrix.precision() == Precision.F64) {
      return false;
    }
    GlmProblem problem = states.get(0).problem;
    problem.updateMultipliers();
    double[] beta = problem.beta.doubles();
    matrix.pass(
        matrix.precision(),
        row -> beta[row] != 0,
        null,
        (rows, count, values) -> {
          for (int k = 0; k < count; k++) {
            values[k] = beta[rows[k]];
          }
        },
        problem.xTBeta.doubles());
    return true;
  }

  @Override
  public void updateCurvature(List<NewtonState> states) {
    preconditioners.update(states);
  }

  @Override
  public void hessianTimes(List<NewtonState> states) {
    NewtonState state = states.get(0);
    matrix.pass(
        matrix.precision(),
        row -> state.curvature[row] > 0,
        state.direction(),
        (rows, count, values) -> {
          for (int k = 0; k < count; k++) {
            values[k] *= state.curvature[rows[k]];
          }
        },
        state.image());
    preconditioners.charge(state, matrix.rowWork() * state.activeCount);
  }

  @Override
  public void precondition(List<NewtonState> states) {
    preconditioners.apply(states.get(0));
  }

  @Override
  public void stepMargins(List<NewtonState> states) {
    NewtonState state = states.get(0);
    double[] margins = state.stepMargins.doubles();
    matrix.pass(
        matrix.precision(),
        row -> true,
        state.step.doubles(),
        (rows, count, values) -> System.arraycopy(values, 0, margins, rows[0], count),
        null);
  }

  @Override
  public double forcing() {
    return 0.2;
  }

  @Override
  public int patience() {
    return 25;
  }

  @Override
  public long work() {
    return (long) (matrix.design().count() * matrix.rowWork() / 16);
  }
}
