package org.fenchel.spark.internal.training;

import org.fenchel.glm.internal.ElasticNet;

/**
 * The problem {@code min loss(x) + Σ penaltyⱼ(xⱼ)}.
 *
 * @param penalties those of one vector's weights, which serve for each
 * @param constant the value of the constant column, or 0 if there is none
 * @param freeIntercept whether that column is an intercept without a penalty. There is then one
 *     vector
 * @param floor the least denominator of the gap
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Objective(
    OneVsRestLoss loss,
    double constant,
    boolean freeIntercept,
    ElasticNet[] penalties,
    double floor) {
  /** Returns the number of weights in one vector. */
  int length() {
    return penalties.length;
  }

  int size() {
    return length() * loss.vectors();
  }

  /** The first column has a penalty if any has. */
  boolean isSmooth() {
    return penalties[0].l1() == 0;
  }

  boolean isPenalised() {
    return !penalties[0].equals(ElasticNet.NONE);
  }

  double penalty(double[] x) {
    double sum = 0;
    for (int at = 0; at < x.length; at += length()) {
      for (int j = 0; j < length(); j++) {
        sum += penalties[j].of(x[at + j]);
      }
    }
    return sum;
  }

  /** Returns the loss plus the squares of the penalty, and sets {@code out} to their gradient. */
  double smoothPart(Tangent at, double[] out) {
    double sum = at.value();
    for (int start = 0; start < out.length; start += length()) {
      for (int j = 0; j < length(); j++) {
        double w = at.x()[start + j];
        sum += penalties[j].l2() * w * w / 2;
        out[start + j] = at.gradient()[start + j] + penalties[j].l2() * w;
      }
    }
    return sum;
  }

  /** Sets {@code out} to the shortest subgradient. */
  void subgradient(Tangent at, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = penalties[i % length()].subgradient(at.x()[i], at.gradient()[i]);
    }
  }
}
