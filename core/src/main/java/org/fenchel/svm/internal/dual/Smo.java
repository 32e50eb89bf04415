package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.backend.SmoKernels;

/**
 * Sequential minimal optimisation, with second-order choice of the pair (Fan, Chen and Lin, 2005).
 * It is inherently sequential, and runs on the host.
 */
record Smo(WorkingSetProblem set, SmoKernels kernels) {
  /** Takes steps, in each group by turns, until the tolerance or the limit. Returns how many. */
  int solve(double tolerance, int limit) {
    SmoBlock[] blocks = set.blocks;
    int steps = 0;
    int group = 0;
    int i = kernels.updateAndSelect(blocks[group], 0, 0, 0);
    for (int solved = 0; solved < blocks.length && steps < limit; ) {
      int j = i < 0 ? -1 : kernels.selectPartner(blocks[group], i, tolerance);
      group = blocks.length - 1 - group;
      if (j < 0) {
        solved++;
        i = kernels.updateAndSelect(blocks[group], 0, 0, 0);
      } else {
        solved = 0;
        steps++;
        i = kernels.updateAndSelect(blocks[group], i, j, move(i, j));
      }
    }
    return steps;
  }

  /** Raises {@code βᵢ} and lowers {@code βⱼ} by the best step within their bounds. */
  private double move(int i, int j) {
    double above = set.upper[i] - set.beta[i];
    double below = set.beta[j] - set.lower[j];
    double newton = (set.gradient()[i] - set.gradient()[j]) / set.blocks[0].curvature(i, j);
    double step = least(newton, least(above, below));
    // A variable that reaches its bound must equal it exactly.
    set.assign(i, step == above ? set.upper[i] : least(set.upper[i], set.beta[i] + step));
    set.assign(j, step == below ? set.lower[j] : -least(-set.lower[j], step - set.beta[j]));
    return step;
  }

  /** {@link Math#min} takes several times as long, for its rules on NaN and −0. */
  private static double least(double one, double other) {
    return other < one ? other : one;
  }
}
