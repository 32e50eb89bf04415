package org.fenchel.svm;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.backend.SmoKernels;

/**
 * Sequential minimal optimisation on a working set, with second-order choice of the pair (Fan, Chen
 * and Lin, 2005). It is inherently sequential, and runs on the host.
 */
final class Smo {
  private static final int STEPS_PER_VARIABLE = 100;

  private final SmoKernels kernels;
  private final SmoBlock block;
  private final double[] beta;
  private final double[] lower;
  private final double[] upper;

  Smo(int capacity, SmoKernels kernels) {
    this.kernels = kernels;
    block = new SmoBlock(capacity);
    beta = new double[capacity];
    lower = new double[capacity];
    upper = new double[capacity];
  }

  void setKernel(Dense matrix) {
    block.setKernel(matrix);
  }

  /** Solves for the set's variables until they violate optimality by at most the tolerance. */
  int solve(DualPoint point, WorkingSet set, double tolerance) {
    for (int k = 0; k < set.count(); k++) {
      int variable = set.member(k);
      block.gradient[k] = point.gradient(variable);
      lower[k] = point.lower(variable);
      upper[k] = point.upper(variable);
      assign(k, point.beta[variable]);
    }
    int steps = 0;
    int i = kernels.updateAndSelect(block, 0, 0, 0);
    for (; i >= 0 && steps < STEPS_PER_VARIABLE * set.count(); steps++) {
      int j = kernels.selectPartner(block, i, tolerance);
      if (j < 0) {
        break;
      }
      i = kernels.updateAndSelect(block, i, j, move(i, j));
    }
    return steps;
  }

  /** Raises {@code βᵢ} and lowers {@code βⱼ} by the best step within their bounds. */
  private double move(int i, int j) {
    double roomAbove = upper[i] - beta[i];
    double roomBelow = beta[j] - lower[j];
    double newton = (block.gradient[i] - block.gradient[j]) / block.curvature(i, j);
    double step = Math.min(newton, Math.min(roomAbove, roomBelow));
    // A variable that reaches its bound must equal it exactly.
    assign(i, step == roomAbove ? upper[i] : Math.min(upper[i], beta[i] + step));
    assign(j, step == roomBelow ? lower[j] : Math.max(lower[j], beta[j] - step));
    return step;
  }

  private void assign(int k, double value) {
    beta[k] = value;
    block.riseBarrier[k] = value < upper[k] ? 0 : Double.NEGATIVE_INFINITY;
    block.fallBarrier[k] = value > lower[k] ? 0 : Double.POSITIVE_INFINITY;
  }

  /** Returns the new value of the variable at a position of the set. */
  double beta(int position) {
    return beta[position];
  }
}
