package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.internal.gram.DualArrays;
import org.fenchel.kernel.internal.gram.DualRounds;
import org.fenchel.linalg.internal.Rounding;

/**
 * A feasible point, on the host, of the problem to maximise {@code tᵀβ − ½βᵀKβ} with the sum of
 * {@code β} fixed. Its gradient is {@code G = t − Kβ}.
 *
 * <p>The variables that lie in {@code [0, cᵢ]} come first, and those in {@code [−cᵢ, 0]} after
 * them. They form one group, or in the ν forms two, each with a sum of its own. A variable with
 * {@code cᵢ = 0} takes no part, but its gradient is still known, which is how points are held out.
 */
public final class SvmDual {
  final int[] points;
  final double[] beta;
  final double[] gradient;
  final double[] lower;
  final double[] upper;

  /** The gradient at {@link #origin}, which for a whole problem is {@code t}. */
  private final double[] target;

  /** Where a restricted problem began, and empty for a whole one, which begins at zero. */
  private double[] origin = new double[0];

  private int size;
  private int positives;
  private int groups;
  private double originValue;

  /** The sum of {@code β} that each group must have. */
  private final double[] sums = new double[2];

  private int movable;

  /**
   * The state of one group.
   *
   * @param highest the largest gradient of a variable that can rise
   * @param lowest the smallest gradient of one that can fall
   * @param bias the multiplier of the group's sum
   */
  record Group(double highest, double lowest, double bias) {
    /** At the optimum, every free variable's gradient is the bias. */
    static Group of(DualRounds.Extremes found) {
      double bias =
          found.free() > 0
              ? found.freeSum() / found.free()
              : middle(found.highest(), found.lowest());
      return new Group(found.highest(), found.lowest(), bias);
    }

    double violation() {
      return Math.max(0, highest - lowest);
    }
  }

  /**
   * The values at a point.
   *
   * @param primal the primal objective, with the groups' biases
   * @param mass {@code Σ|βᵢ|}
   * @param free the number of variables at neither bound
   */
  record Values(double primal, double dual, Group first, Group last, double mass, int free) {
    double violation() {
      return Math.max(first.violation(), last.violation());
    }

    Group group(int number) {
      return number == 0 ? first : last;
    }

    double bias() {
      return (first.bias() + last.bias()) / 2;
    }

    /** Returns how far the margins of a ν form lie from the decision boundary. */
    double margin() {
      return (last.bias() - first.bias()) / 2;
    }
  }

  /** Makes room for so many variables. */
  public SvmDual(int capacity) {
    points = new int[capacity];
    beta = new double[capacity];
    gradient = new double[capacity];
    lower = new double[capacity];
    upper = new double[capacity];
    target = new double[capacity];
  }

  /** Starts a problem, all of whose variables must then be defined. */
  public void reset(int positiveCount, int negativeCount, int groupCount) {
    positives = positiveCount;
    size = positiveCount + negativeCount;
    groups = groupCount;
    movable = 0;
  }

  /** Gives a variable its point, its {@code tᵢ} and its {@code cᵢ}. */
  public void define(int i, int point, double linearTerm, double cost) {
    points[i] = point;
    beta[i] = 0;
    target[i] = linearTerm;
    gradient[i] = linearTerm;
    lower[i] = i < positives ? 0 : -cost;
    upper[i] = i < positives ? cost : 0;
    movable += cost > 0 ? 1 : 0;
  }

  /** Fixes {@code Σ|βᵢ|} in each group, by taking its first variables to their bounds. */
  public void fill(double mass) {
    for (int group = 0; group < groups; group++) {
      double left = mass;
      for (int i = start(group); i < end(group) && left > 0; i++) {
        beta[i] = i < positives ? Math.min(left, upper[i]) : Math.max(-left, lower[i]);
        left -= Math.abs(beta[i]);
      }
      sums[group] = group == 0 ? mass : -mass;
    }
  }

  int size() {
    return size;
  }

  int movable() {
    return movable;
  }

  int groups() {
    return groups;
  }

  int start(int group) {
    return group == 0 ? 0 : positives;
  }

  int end(int group) {
    return group == groups - 1 ? size() : positives;
  }

  int groupOf(int i) {
    return i < positives ? 0 : groups - 1;
  }

  boolean canRise(int i) {
    return beta[i] < upper[i];
  }

  boolean canFall(int i) {
    return beta[i] > lower[i];
  }

  boolean isFree(int i) {
    return canRise(i) && canFall(i);
  }

  /** Returns whether zero is feasible, or as good as a feasible point, which bounds the optimum. */
  boolean hasLinearTerm() {
    return largestTarget() > 0;
  }

  double largestTarget() {
    double largest = 0;
    for (int i = 0; i < size; i++) {
      largest = Math.max(largest, Math.abs(target[i]));
    }
    return largest;
  }

  /**
   * Sets the gradient from {@code K(β − origin)}, whose values repeat if points have two variables.
   */
  void setScores(double[] scores, int slots) {
    for (int first = 0; first < size(); first += slots) {
      for (int slot = 0; slot < slots; slot++) {
        gradient[first + slot] = target[first + slot] - scores[slot];
      }
    }
  }

  /** Returns the arrays of a whole problem, which has these scores. */
  DualArrays arrays(double[] scores) {
    return new DualArrays(
        size, scores.length, positives, groups, points, target, lower, upper, beta, scores);
  }

  /** Returns by how much a variable's point clears its margin, or is inside the tube. */
  double clearance(int i, Values values) {
    double slope = gradient[i] - values.group(groupOf(i)).bias();
    return i < positives ? -slope : slope;
  }

  Values evaluate() {
    Group first = inspect(0);
    Group last = groups == 1 ? first : inspect(1);
    double dual = 0;
    double slack = 0;
    double mass = 0;
    int free = 0;
    for (int i = 0; i < size; i++) {
      double slope = gradient[i] - (i < positives ? first.bias() : last.bias());
      // The primal value exceeds the dual one by what each variable could gain alone.
      slack += ((slope > 0 ? upper[i] : lower[i]) - beta[i]) * slope;
      dual += (origin.length == 0 ? beta[i] : beta[i] - origin[i]) * (target[i] + gradient[i]);
      mass += Math.abs(beta[i]);
      free += isFree(i) ? 1 : 0;
    }
    dual = originValue + dual / 2;
    return new Values(dual + slack, dual, first, last, mass, free);
  }

  /**
   * Returns how far the dual value of a whole problem may be too high, with exact scores: by the
   * rounding of its sum, and by the multiplier of each group times the drift of that group's sum.
   */
  double allowance(Values values) {
    double magnitude = 0;
    double drift = 0;
    for (int group = 0; group < groups; group++) {
      double bias = Math.abs(values.group(group).bias());
      double sum = -sums[group];
      for (int i = start(group), end = end(group); i < end; i++) {
        sum += beta[i];
        magnitude += Math.abs(beta[i]) * (Math.abs(target[i]) + Math.abs(gradient[i]) + bias);
      }
      drift += 2 * bias * Math.abs(sum);
    }
    return drift + Rounding.allowance(magnitude / 2, size());
  }

  /** Returns the sum of the costs of the variables that are so near their margin. */
  double costNearMargin(Values values, double distance) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += Math.abs(clearance(i, values)) <= distance || isFree(i) ? upper[i] - lower[i] : 0;
    }
    return sum;
  }

  /** Returns {@code βᵀKβ}, for a whole problem. */
  double quadratic() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += beta[i] * (target[i] - gradient[i]);
    }
    return sum;
  }

  double squaredNorm() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += beta[i] * beta[i];
    }
    return sum;
  }

  private Group inspect(int group) {
    double highest = Double.NEGATIVE_INFINITY;
    double lowest = Double.POSITIVE_INFINITY;
    double freeSum = 0;
    int free = 0;
    for (int i = start(group), end = end(group); i < end; i++) {
      if (gradient[i] > highest && canRise(i)) {
        highest = gradient[i];
      }
      if (gradient[i] < lowest && canFall(i)) {
        lowest = gradient[i];
      }
      if ((upper[i] - beta[i]) * (beta[i] - lower[i]) > 0) {
        freeSum += gradient[i];
        free++;
      }
    }
    return Group.of(new DualRounds.Extremes(highest, lowest, freeSum, free));
  }

  private static double middle(double one, double other) {
    if (Double.isInfinite(one)) {
      return Double.isInfinite(other) ? 0 : other;
    }
    return Double.isInfinite(other) ? one : (one + other) / 2;
  }

  /** Returns whether a variable is free, or could be half of a pair that violates optimality. */
  boolean isUnsettled(int i, Values values) {
    Group group = values.group(groupOf(i));
    return (canRise(i) && gradient[i] >= group.lowest())
        || (canFall(i) && gradient[i] <= group.highest());
  }

  /** Returns the problem in some of the variables, in ascending order, with the others fixed. */
  SvmDual restrict(int[] variables, Values values) {
    int keptPositives = 0;
    for (int i : variables) {
      keptPositives += i < positives ? 1 : 0;
    }
    SvmDual part = new SvmDual(variables.length);
    part.reset(keptPositives, variables.length - keptPositives, groups);
    for (int k = 0; k < variables.length; k++) {
      int i = variables[k];
      part.define(k, points[i], gradient[i], upper[i] - lower[i]);
      part.beta[k] = beta[i];
    }
    part.origin = part.beta.clone();
    part.originValue = values.dual();
    return part;
  }

  /**
   * Widens all bounds by a factor of at least 1, stretches {@code β} to the best feasible multiple
   * of itself, and returns that multiple. The gradient is left for the caller to set.
   */
  double widen(double factor) {
    double linear = 0;
    double quadratic = 0;
    for (int i = 0; i < size; i++) {
      linear += beta[i] * target[i];
      quadratic += beta[i] * (target[i] - gradient[i]);
    }
    // The sums of two groups grow with the bounds.
    double stretch =
        groups == 1 && quadratic > 0 ? Math.max(1, Math.min(factor, linear / quadratic)) : factor;
    for (int i = 0; i < size; i++) {
      beta[i] *= stretch;
      lower[i] *= factor;
      upper[i] *= factor;
    }
    sums[0] *= stretch;
    sums[1] *= stretch;
    return stretch;
  }
}
