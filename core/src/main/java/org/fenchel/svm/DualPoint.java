package org.fenchel.svm;

/**
 * A feasible point of the dual of one two-class problem, on the host.
 *
 * <p>With {@code βᵢ = yᵢαᵢ}, the dual is to maximise {@code yᵀβ − ½βᵀKβ} subject to {@code Σβᵢ = 0}
 * and {@code 0 ≤ yᵢβᵢ ≤ C}. Its gradient is {@code G = y − Kβ}. The variables of the positive class
 * come first.
 */
final class DualPoint {
  final double[] beta;

  /** {@code Kβ}: the decision values without the bias. */
  final double[] scores;

  private final int positives;
  private final double cost;

  /**
   * The values at a point.
   *
   * @param primal {@code ½‖w‖² + C·Σ hinge}, with the bias given here
   * @param violation how far a variable that can rise has a larger gradient than one that can fall
   * @param mass {@code Σαᵢ}
   * @param free the number of variables at neither bound
   */
  record Values(double primal, double dual, double violation, double bias, double mass, int free) {}

  DualPoint(int positives, int negatives, double cost) {
    this.positives = positives;
    this.cost = cost;
    beta = new double[positives + negatives];
    scores = new double[beta.length];
  }

  int size() {
    return beta.length;
  }

  int positives() {
    return positives;
  }

  double label(int i) {
    return i < positives ? 1 : -1;
  }

  double lower(int i) {
    return i < positives ? 0 : -cost;
  }

  double upper(int i) {
    return i < positives ? cost : 0;
  }

  double gradient(int i) {
    return label(i) - scores[i];
  }

  boolean canRise(int i) {
    return beta[i] < upper(i);
  }

  boolean canFall(int i) {
    return beta[i] > lower(i);
  }

  boolean isFree(int i) {
    return canRise(i) && canFall(i);
  }

  Values evaluate() {
    double highest = Double.NEGATIVE_INFINITY;
    double lowest = Double.POSITIVE_INFINITY;
    double freeSum = 0;
    int freeCount = 0;
    double mass = 0;
    double squaredNorm = 0;
    for (int i = 0; i < beta.length; i++) {
      double gradient = gradient(i);
      if (gradient > highest && canRise(i)) {
        highest = gradient;
      }
      if (gradient < lowest && canFall(i)) {
        lowest = gradient;
      }
      double alpha = Math.abs(beta[i]);
      if (alpha * (cost - alpha) > 0) {
        freeSum += gradient;
        freeCount++;
      }
      mass += alpha;
      squaredNorm += beta[i] * scores[i];
    }
    // At the optimum, every free variable's gradient is the bias.
    double bias = freeCount > 0 ? freeSum / freeCount : (highest + lowest) / 2;
    return new Values(
        squaredNorm / 2 + cost * hingeLoss(bias),
        mass - squaredNorm / 2,
        Math.max(0, highest - lowest),
        bias,
        mass,
        freeCount);
  }

  /** Returns {@code yᵢ·(decision value) − 1}, which is negative inside the margin. */
  double clearance(int i, double bias) {
    return label(i) * (scores[i] + bias) - 1;
  }

  private double hingeLoss(double bias) {
    double twice = 0;
    for (int i = 0; i < beta.length; i++) {
      double clearance = clearance(i, bias);
      twice += Math.abs(clearance) - clearance;
    }
    return twice / 2;
  }
}
