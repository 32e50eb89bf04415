package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import java.util.List;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.glm.internal.GlmProblem;
import org.jspecify.annotations.Nullable;

/**
 * Passes over sparse rows for a single problem, on the host. They skip the rows that do not count,
 * and a product with the Hessian reads each of the others once.
 */
public final class SparsePasses implements DataPasses {
  /**
   * The preconditioner is mostly the identity (Hsia, Chiang and Lin, 2018), since the plain
   * diagonal spreads the many eigenvalues at 1 that wide data has.
   */
  static final double DIAGONAL_SHARE = 0.01;

  private final SparseRows rows;
  private final double[] inverseDiagonal;
  private final @Nullable NormalMatrix exact;

  public SparsePasses(SparseRows rows) {
    this(rows, null);
  }

  /** With a matrix for the exact Hessian, that is the preconditioner. */
  public SparsePasses(SparseRows rows, @Nullable NormalMatrix exact) {
    this.rows = rows;
    this.exact = exact;
    inverseDiagonal = new double[rows.width()];
  }

  @Override
  public void evaluate(List<NewtonState> states) {
    GlmProblem problem = states.get(0).problem;
    if (problem.w.normInfinity() == 0) {
      problem.z.fill(0);
    } else {
      rows.times(problem.w.doubles(), problem.z.doubles());
    }
    takeMultipliers(problem);
  }

  @Override
  public void reevaluate(List<NewtonState> states) {
    if (exact != null) {
      // On unscaled columns, margins that are only ever updated would keep the errors of long
      // steps.
      evaluate(states);
    } else {
      takeMultipliers(states.get(0).problem);
    }
  }

  private void takeMultipliers(GlmProblem problem) {
    problem.updateMultipliers();
    rows.transposeTimes(problem.beta.doubles(), problem.xTBeta.doubles());
  }

  @Override
  public void updateCurvature(List<NewtonState> states) {
    NewtonState state = states.get(0);
    if (exact != null) {
      exact.compute(rows, state);
      exact.factorise();
      return;
    }
    Arrays.fill(inverseDiagonal, 0);
    for (int k = 0; k < state.activeCount; k++) {
      rows.addSquares(state.activeRows[k], state.curvature[state.activeRows[k]], inverseDiagonal);
    }
    for (int j = 0; j < inverseDiagonal.length; j++) {
      inverseDiagonal[j] = 1 / (1 + DIAGONAL_SHARE * inverseDiagonal[j]);
    }
  }

  @Override
  public void hessianTimes(List<NewtonState> states) {
    NewtonState state = states.get(0);
    double[] direction = state.direction();
    double[] image = state.image();
    Arrays.fill(image, 0);
    for (int k = 0; k < state.activeCount; k++) {
      int i = state.activeRows[k];
      rows.add(i, state.curvature[i] * rows.dot(i, direction), image);
    }
  }

  @Override
  public void precondition(List<NewtonState> states) {
    NewtonState state = states.get(0);
    if (exact != null) {
      state.cg().image.assign(state.cg().r);
      exact.solve(state.image());
    } else {
      state.cg().image.multiply(state.problem.site.wrap(inverseDiagonal), state.cg().r);
    }
  }

  @Override
  public void stepMargins(List<NewtonState> states) {
    NewtonState state = states.get(0);
    rows.times(state.step.doubles(), state.stepMargins.doubles());
  }

  @Override
  public double forcing() {
    return exact != null ? 1e-3 : 0.1;
  }

  @Override
  public int patience() {
    return exact != null ? 20 : 500;
  }

  @Override
  public long work() {
    return rows.work();
  }
}
