package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.jspecify.annotations.Nullable;

/**
 * The dual in the variables of one working set, solved on the host.
 *
 * <p>SMO solves most. Where it crawls, as with unscaled features or a large {@code C}, few
 * variables tend to be free, and {@link ActiveSetMethod} finishes in a number of steps that does
 * not depend on the conditioning. The two take turns, with efforts that match.
 */
final class WorkingSetProblem {
  /** Steps of SMO per variable, in the first turn and in the last. */
  static final int LEAST_EFFORT = 4;

  private static final int MOST_EFFORT = 64;

  final double[] beta;
  final double[] lower;
  final double[] upper;
  final int[] groupOf;

  /** Each group's view of the set, in which the other group's variables cannot move. */
  final SmoBlock[] blocks;

  private final boolean convex;
  private final Kernels kernels;
  private @Nullable Smo smo;
  private @Nullable ActiveSetMethod pivoting;

  WorkingSetProblem(int capacity, int groups, boolean convex, Kernels kernels) {
    this.convex = convex;
    this.kernels = kernels;
    beta = new double[capacity];
    lower = new double[capacity];
    upper = new double[capacity];
    groupOf = new int[capacity];
    SmoBlock first = new SmoBlock(capacity);
    blocks = groups == 1 ? new SmoBlock[] {first} : new SmoBlock[] {first, first.twin()};
  }

  void setKernel(Dense matrix) {
    for (SmoBlock block : blocks) {
      block.setKernel(matrix);
    }
  }

  Dense kernel() {
    return blocks[0].kernel();
  }

  double[] gradient() {
    return blocks[0].gradient;
  }

  /**
   * Moves the set's variables until they violate optimality by at most the tolerance, or the effort
   * is spent. Returns that effort in steps of SMO.
   */
  long solve(SvmDual point, int[] members, double tolerance) {
    int count = kernel().rows();
    for (int k = 0; k < count; k++) {
      int variable = members[k];
      gradient()[k] = point.gradient[variable];
      lower[k] = point.lower[variable];
      upper[k] = point.upper[variable];
      groupOf[k] = point.groupOf(variable);
      for (SmoBlock block : blocks) {
        block.riseBarrier[k] = Double.NEGATIVE_INFINITY;
        block.fallBarrier[k] = Double.POSITIVE_INFINITY;
      }
      assign(k, point.beta[variable]);
    }
    if (smo == null) {
      smo = new Smo(this, kernels.smo(kernel().precision()));
    }
    long steps = 0;
    for (int effort = LEAST_EFFORT; effort <= MOST_EFFORT; effort *= 4) {
      int taken = smo.solve(tolerance, effort * count);
      steps += taken;
      if (taken < effort * count) {
        break;
      }
      if (convex) {
        steps += pivoting().solve(tolerance, 4 * effort);
      }
    }
    return steps;
  }

  private ActiveSetMethod pivoting() {
    if (pivoting == null) {
      pivoting =
          new ActiveSetMethod(this, 4 * MOST_EFFORT, kernels.host().matrices(kernel().precision()));
    }
    return pivoting;
  }

  void assign(int k, double value) {
    beta[k] = value;
    SmoBlock block = blocks[groupOf[k]];
    block.riseBarrier[k] = value < upper[k] ? 0 : Double.NEGATIVE_INFINITY;
    block.fallBarrier[k] = value > lower[k] ? 0 : Double.POSITIVE_INFINITY;
  }
}
