package org.fenchel.svm.internal.dual;

/**
 * A reusable list of the terms {@code coefficient·K(point, ·)} of a change to a decision function.
 */
final class KernelTerms {
  private final int[] points;
  private final double[] coefficients;
  private final boolean[] likelyToRecur;
  private int count;

  KernelTerms(int capacity) {
    points = new int[capacity];
    coefficients = new double[capacity];
    likelyToRecur = new boolean[capacity];
  }

  void clear() {
    count = 0;
  }

  void add(int point, double coefficient, boolean recurs) {
    points[count] = point;
    coefficients[count] = coefficient;
    likelyToRecur[count++] = recurs;
  }

  void add(KernelTerms other, int term) {
    add(other.points[term], other.coefficients[term], other.likelyToRecur[term]);
  }

  int count() {
    return count;
  }

  int[] points() {
    return points;
  }

  double[] coefficients() {
    return coefficients;
  }

  boolean isLikelyToRecur(int term) {
    return likelyToRecur[term];
  }
}
