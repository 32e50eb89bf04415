package org.fenchel.svm.internal;

import java.util.Arrays;

/**
 * Turns the probabilities {@code rᵢⱼ} of class {@code i} against class {@code j} into those of the
 * classes, by minimising {@code Σ (rⱼᵢpᵢ − rᵢⱼpⱼ)²} with {@code Σp = 1} (Wu, Lin and Weng, 2004).
 * It stops where LIBSVM does, so that one model gives the same digits in both.
 */
public final class PairwiseCoupling {
  private static final double LEAST = 1e-7;
  private static final double TOLERANCE = 0.005;

  private final int classes;
  private final double[][] quadratic;
  private final double[] product;

  public PairwiseCoupling(int classes) {
    this.classes = classes;
    quadratic = new double[classes][classes];
    product = new double[classes];
  }

  /** Takes the probability of the first class of each pair, in the model's order. */
  public double[] combine(double[] pairwise) {
    if (classes == 2) {
      return new double[] {clip(pairwise[0]), 1 - clip(pairwise[0])};
    }
    setQuadratic(pairwise);
    double[] p = new double[classes];
    Arrays.fill(p, 1.0 / classes);
    for (int sweep = 0; sweep < Math.max(100, classes); sweep++) {
      double value = multiply(p);
      double residual = 0;
      for (double element : product) {
        residual = Math.max(residual, Math.abs(element - value));
      }
      if (residual < TOLERANCE / classes) {
        break;
      }
      for (int t = 0; t < classes; t++) {
        value = relax(p, t, value);
      }
    }
    return p;
  }

  private static double clip(double probability) {
    return Math.max(LEAST, Math.min(1 - LEAST, probability));
  }

  private void setQuadratic(double[] pairwise) {
    for (int i = 0; i < classes; i++) {
      quadratic[i][i] = 0;
    }
    int pair = 0;
    for (int i = 0; i < classes; i++) {
      for (int j = i + 1; j < classes; j++) {
        double r = clip(pairwise[pair++]);
        quadratic[i][i] += (1 - r) * (1 - r);
        quadratic[j][j] += r * r;
        quadratic[i][j] = -r * (1 - r);
        quadratic[j][i] = quadratic[i][j];
      }
    }
  }

  /** Sets {@code Qp}, and returns {@code pᵀQp}, which at the optimum is each of its elements. */
  private double multiply(double[] p) {
    double value = 0;
    for (int i = 0; i < classes; i++) {
      product[i] = 0;
      for (int j = 0; j < classes; j++) {
        product[i] += quadratic[i][j] * p[j];
      }
      value += p[i] * product[i];
    }
    return value;
  }

  /** Meets that condition in one element, scales the sum back to 1, and returns the new value. */
  private double relax(double[] p, int t, double value) {
    double change = (value - product[t]) / quadratic[t][t];
    double sum = 1 + change;
    double next = (value + change * (2 * product[t] + change * quadratic[t][t])) / (sum * sum);
    p[t] += change;
    for (int j = 0; j < classes; j++) {
      product[j] = (product[j] + change * quadratic[t][j]) / sum;
      p[j] /= sum;
    }
    return next;
  }
}
