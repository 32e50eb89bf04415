package org.fenchel.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.solver.Status;

/** Checks a result by its own certificate, from the public values alone. */
public final class Certificates {
  private Certificates() {}

  /** Primal and dual feasibility and equal objectives, each to the tolerance. */
  public static void assertOptimal(Program program, ProgramResult result, double tolerance) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.CONVERGED);
    assertThat(result.primalResidual()).isLessThanOrEqualTo(tolerance);
    assertThat(result.dualResidual()).isLessThanOrEqualTo(tolerance);
    assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(tolerance);
    double[] x = result.solution().values();
    double[] y = result.solution().duals();
    assertFeasible(program, x, tolerance);
    double sense = program.maximizes() ? -1 : 1;
    double[] c = program.costs();
    double[][] qx = times(program.quadraticMatrix(), x);
    double[][] aty = times(program.constraintMatrix().transpose(), y);
    double[] reported = result.solution().reducedCosts();
    double[][] bounds = {program.lowerBounds(), program.upperBounds()};
    double[][] limits = {program.lowerLimits(), program.upperLimits()};
    double primal = program.constant();
    double dual = program.constant();
    for (int i = 0; i < y.length; i++) {
      dual += y[i] == 0 ? 0 : y[i] * limits[sense * y[i] > 0 ? 0 : 1][i];
    }
    for (int j = 0; j < x.length; j++) {
      double z = c[j] + qx[0][j] - aty[0][j];
      double rounding = 1e-6 * (qx[1][j] + aty[1][j]);
      assertThat(reported[j]).isCloseTo(z, within(1e-8 * (rounding + Math.abs(c[j]))));
      double bound = bounds[sense * z > 0 ? 0 : 1][j];
      boolean near = Math.abs(bound - x[j]) <= 1e4 * (1 + Math.abs(x[j]));
      if (!near) {
        assertThat(Math.abs(z))
            .isLessThanOrEqualTo(1.1 * tolerance * (1 + Math.abs(c[j]) + rounding));
      }
      primal += x[j] * (c[j] + 0.5 * qx[0][j]);
      dual += (near ? z * bound : 0) - 0.5 * x[j] * qx[0][j];
    }
    double scale = Math.max(1, Math.abs(primal));
    assertThat(result.objective()).isCloseTo(primal, within(1e-9 * scale));
    assertThat(dual).isCloseTo(primal, within(1.1 * tolerance * scale));
    assertThat(result.dualObjective().orElseThrow()).isCloseTo(dual, within(1e-9 * scale));
  }

  /** The weighted limits exceed all that the weighted rows can reach within the bounds. */
  public static void assertInfeasible(Program program, ProgramResult result) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.INFEASIBLE);
    assertThat(result.gap()).isEmpty();
    double[] y = result.solution().farkasCertificate().orElseThrow();
    double[][] aty = times(program.constraintMatrix().transpose(), y);
    double[][] bounds = {program.lowerBounds(), program.upperBounds()};
    double[][] limits = {program.lowerLimits(), program.upperLimits()};
    double required = 0;
    for (int i = 0; i < y.length; i++) {
      required += y[i] == 0 ? 0 : y[i] * limits[y[i] > 0 ? 0 : 1][i];
    }
    double reachable = 0;
    for (int j = 0; j < aty[0].length; j++) {
      double bound = bounds[aty[0][j] > 0 ? 1 : 0][j];
      if (Double.isFinite(bound)) {
        reachable += aty[0][j] * bound;
      } else {
        assertThat(Math.abs(aty[0][j])).isLessThanOrEqualTo(1.1e-11 * aty[1][j]);
      }
    }
    assertThat(required).isGreaterThan(reachable);
  }

  /** The point is feasible, and the ray improves on it with no side or curvature in the way. */
  public static void assertUnbounded(Program program, ProgramResult result, double tolerance) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.UNBOUNDED);
    assertThat(result.gap()).isEmpty();
    assertFeasible(program, result.solution().values(), tolerance);
    double[] d = result.solution().ray().orElseThrow();
    double[] c = program.costs();
    double[][] qd = times(program.quadraticMatrix(), d);
    double[][] ad = times(program.constraintMatrix(), d);
    double[][] bounds = {program.lowerBounds(), program.upperBounds()};
    double[][] limits = {program.lowerLimits(), program.upperLimits()};
    double slope = 0;
    for (int j = 0; j < d.length; j++) {
      assertThat(d[j] == 0 || Double.isInfinite(bounds[d[j] > 0 ? 1 : 0][j])).isTrue();
      assertThat(Math.abs(qd[0][j])).isLessThanOrEqualTo(1.1e-11 * qd[1][j]);
      slope += c[j] * d[j];
    }
    for (int i = 0; i < ad[0].length; i++) {
      if (Double.isFinite(limits[ad[0][i] > 0 ? 1 : 0][i])) {
        assertThat(Math.abs(ad[0][i])).isLessThanOrEqualTo(1.1e-11 * ad[1][i]);
      }
    }
    assertThat(program.maximizes() ? slope : -slope).isPositive();
  }

  private static void assertFeasible(Program program, double[] x, double tolerance) {
    double[][] bounds = {program.lowerBounds(), program.upperBounds()};
    for (int j = 0; j < x.length; j++) {
      assertThat(x[j]).isBetween(bounds[0][j] - Double.MIN_VALUE, bounds[1][j] + Double.MIN_VALUE);
    }
    double[][] ax = times(program.constraintMatrix(), x);
    double[][] limits = {program.lowerLimits(), program.upperLimits()};
    for (int i = 0; i < ax[0].length; i++) {
      double nearest = Math.max(limits[0][i], Math.min(limits[1][i], ax[0][i]));
      assertThat(ax[0][i])
          .isCloseTo(nearest, within(1.1 * tolerance * (1 + Math.abs(nearest) + 1e-6 * ax[1][i])));
    }
  }

  /** Returns {@code Mv} and {@code |M||v|}. */
  private static double[][] times(SparseMatrix matrix, double[] v) {
    double[][] product = new double[2][matrix.rows()];
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
        double term = matrix.values()[k] * v[matrix.columnIndices()[k]];
        product[0][i] += term;
        product[1][i] += Math.abs(term);
      }
    }
    return product;
  }
}
