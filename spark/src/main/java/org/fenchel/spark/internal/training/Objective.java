package org.fenchel.spark.internal.training;

/**
 * The problem {@code min loss(x) + Σ l1ⱼ|xⱼ| + l2ⱼxⱼ²/2}. The penalty's weights are those of one
 * vector, and serve for each.
 *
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
    double[] l1,
    double[] l2,
    double floor) {
  /** Returns the number of weights in one vector. */
  int length() {
    return l1.length;
  }

  int size() {
    return length() * loss.vectors();
  }

  /** The first column has a penalty if any has. */
  boolean isSmooth() {
    return l1[0] == 0;
  }

  boolean isPenalised() {
    return l1[0] > 0 || l2[0] > 0;
  }

  double penalty(double[] x) {
    double sum = 0;
    for (int at = 0; at < x.length; at += length()) {
      for (int j = 0; j < length(); j++) {
        double w = x[at + j];
        sum += l1[j] * Math.abs(w) + l2[j] * w * w / 2;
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
        sum += l2[j] * w * w / 2;
        out[start + j] = at.gradient()[start + j] + l2[j] * w;
      }
    }
    return sum;
  }

  /** Sets {@code out} to the shortest subgradient. */
  void subgradient(Tangent at, double[] out) {
    smoothPart(at, out);
    for (int i = 0; i < out.length && !isSmooth(); i++) {
      double a = l1[i % length()];
      double w = at.x()[i];
      out[i] += w != 0 ? Math.copySign(a, w) : -Math.max(-a, Math.min(a, out[i]));
    }
  }
}
