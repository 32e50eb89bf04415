package org.fenchel.svm.internal.dual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.linalg.internal.UpdatableCholesky;

/**
 * A primal active-set method (Scheinberg, 2006) for a working set, on the host.
 *
 * <p>A few variables, the basis, move together by Newton's step. One that meets a bound leaves the
 * basis, and once the basis is optimal, the worst violator enters. The step's length comes from the
 * kernel itself, so an inexact factor costs moves but never lowers the objective.
 */
final class ActiveSetMethod {
  private static final int MOVES_PER_VARIABLE = 4;

  private final WorkingSetProblem set;
  private final MatrixKernels matrices;
  private final UpdatableCholesky factor;
  private final int[] basis;
  private final boolean[] inBasis;
  private final List<Dense> rows = new ArrayList<>();
  private final double[] direction;
  private final double[][] normals;
  private final double[] product;
  private final double[] bias = new double[2];
  private final int[] members = new int[2];

  /**
   * Added to the kernel between variables of one group. No feasible step feels it, and the basis's
   * matrix is then singular only where the problem is.
   */
  private double shift;

  ActiveSetMethod(WorkingSetProblem set, int largestBasis, MatrixKernels matrices) {
    this.set = set;
    this.matrices = matrices;
    factor = new UpdatableCholesky(largestBasis);
    basis = new int[largestBasis];
    inBasis = new boolean[set.beta.length];
    direction = new double[largestBasis];
    normals = new double[set.blocks.length][largestBasis];
    product = new double[set.beta.length];
  }

  /**
   * Moves until the tolerance is met or the basis would outgrow its limit. Returns the work done,
   * in steps of SMO.
   */
  long solve(double tolerance, int basisLimit) {
    int size = set.kernel().rows();
    Dense sum = Dense.wrap(product, Shape.of(product.length)).slice(0, size);
    shift = SmoBlock.MIN_CURVATURE;
    for (int k = 0; k < size; k++) {
      shift += set.blocks[0].diagonal[k] / size;
    }
    long work = 0;
    for (int move = 0; move < MOVES_PER_VARIABLE * size; move++) {
      work += 1 + rows.size() / 2;
      findBiases();
      int blocked = findDirection() ? move(sum) : -1;
      if (blocked >= 0) {
        leave(blocked);
        continue;
      }
      findBiases();
      int entering = worstViolator(tolerance / 2);
      if (entering < 0 || rows.size() == basisLimit) {
        break;
      }
      enter(entering);
    }
    while (!rows.isEmpty()) {
      leave(rows.size() - 1);
    }
    return work;
  }

  /**
   * A group's bias is the mean gradient of its basis, or without one, the largest that can rise.
   */
  private void findBiases() {
    for (int group = 0; group < normals.length; group++) {
      bias[group] = members[group] > 0 ? 0 : highest(set.blocks[group]);
    }
    for (int b = 0; b < rows.size(); b++) {
      int group = set.groupOf[basis[b]];
      bias[group] += set.gradient()[basis[b]] / members[group];
    }
  }

  private static double highest(SmoBlock block) {
    double highest = -Double.MAX_VALUE;
    for (int k = 0; k < block.size(); k++) {
      highest = Math.max(highest, block.gradient[k] + block.riseBarrier[k]);
    }
    return highest;
  }

  private int worstViolator(double threshold) {
    int worst = -1;
    double largest = threshold;
    double[] gradient = set.gradient();
    for (int k = 0, size = set.kernel().rows(); k < size; k++) {
      double slope = gradient[k] - bias[set.groupOf[k]];
      if (Math.abs(slope) > largest
          && !inBasis[k]
          && (slope > 0 ? set.beta[k] < set.upper[k] : set.beta[k] > set.lower[k])) {
        largest = Math.abs(slope);
        worst = k;
      }
    }
    return worst;
  }

  /** Solves for Newton's step that keeps each group's sum, and returns whether there is any. */
  private boolean findDirection() {
    if (members[0] < 2 && members[1] < 2) {
      return false;
    }
    for (int b = 0; b < rows.size(); b++) {
      direction[b] = slope(b);
    }
    factor.solve(direction);
    for (int group = 0; group < normals.length; group++) {
      for (int b = 0; b < rows.size(); b++) {
        normals[group][b] = set.groupOf[basis[b]] == group ? 1 : 0;
      }
      factor.solve(normals[group]);
      if (group == 1) {
        cancelSum(normals[1], 0);
      }
      cancelSum(direction, group);
    }
    // What rounding left of the sums would be magnified by a long step.
    for (int group = 0; group < normals.length; group++) {
      double sum = sumOver(direction, group);
      for (int b = 0; b < rows.size(); b++) {
        direction[b] -= set.groupOf[basis[b]] == group ? sum / members[group] : 0;
      }
    }
    return true;
  }

  private void cancelSum(double[] vector, int group) {
    if (members[group] > 0) {
      double multiple = sumOver(vector, group) / sumOver(normals[group], group);
      for (int b = 0; b < rows.size(); b++) {
        vector[b] -= multiple * normals[group][b];
      }
    }
  }

  private double sumOver(double[] vector, int group) {
    double sum = 0;
    for (int b = 0; b < rows.size(); b++) {
      sum += set.groupOf[basis[b]] == group ? vector[b] : 0;
    }
    return sum;
  }

  private double slope(int b) {
    return set.gradient()[basis[b]] - bias[set.groupOf[basis[b]]];
  }

  /** Takes the best step along the direction. Returns the member that a bound stopped, or −1. */
  private int move(Dense sum) {
    Arrays.fill(product, 0);
    matrices.accumulate(rows, direction, sum);
    double slope = 0;
    double curvature = 0;
    for (int b = 0; b < rows.size(); b++) {
      slope += direction[b] * slope(b);
      curvature += direction[b] * product[basis[b]];
    }
    if (!(slope > 0 && Double.isFinite(slope + curvature))) {
      return -1;
    }
    double step = curvature > 0 ? slope / curvature : Double.POSITIVE_INFINITY;
    int blocked = -1;
    for (int b = 0; b < rows.size(); b++) {
      double room = (boundAhead(b) - set.beta[basis[b]]) / direction[b];
      if (direction[b] != 0 && room <= step) {
        step = room;
        blocked = b;
      }
    }
    for (int b = 0; b < rows.size(); b++) {
      int k = basis[b];
      double value = b == blocked ? boundAhead(b) : set.beta[k] + step * direction[b];
      set.assign(k, Math.max(set.lower[k], Math.min(set.upper[k], value)));
    }
    double[] gradient = set.gradient();
    for (int k = 0; k < sum.length(); k++) {
      gradient[k] -= step * product[k];
    }
    return blocked;
  }

  private double boundAhead(int b) {
    return direction[b] > 0 ? set.upper[basis[b]] : set.lower[basis[b]];
  }

  private void enter(int k) {
    Dense row = set.kernel().slice(k, k + 1);
    basis[rows.size()] = k;
    rows.add(row);
    inBasis[k] = true;
    members[set.groupOf[k]]++;
    for (int b = 0; b < rows.size(); b++) {
      direction[b] = row.get(basis[b]) + (set.groupOf[basis[b]] == set.groupOf[k] ? shift : 0);
    }
    factor.append(direction, 8 * row.precision().epsilon());
  }

  private void leave(int b) {
    inBasis[basis[b]] = false;
    members[set.groupOf[basis[b]]]--;
    rows.remove(b);
    System.arraycopy(basis, b + 1, basis, b, rows.size() - b);
    factor.remove(b);
  }
}
