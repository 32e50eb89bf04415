package org.fenchel.svm.internal.decision;

import java.util.Arrays;
import java.util.Objects;
import org.fenchel.kernel.internal.Workspace;

/**
 * The coefficients and biases of all pairs of classes. It shares the arrays that it is given. A
 * machine without classes is one pair, whose second class has no support vectors.
 */
public final class DecisionFunctions {
  private static final int BATCH_ELEMENTS = 1 << 20;
  private static final int LARGEST_BATCH = 8192;

  /** A GPU needs so many times larger batches to be busy. */
  private static final int GPU_FACTOR = 8;

  private final int[] starts;
  private final int[] classOf;

  /** For each class, a row of its support vectors' coefficients for each other class. */
  private final double[][] coefficients;

  private final double[] rho;

  public DecisionFunctions(int[] counts, double[][] coefficients, double[] rho) {
    this.coefficients = coefficients;
    this.rho = rho;
    starts = new int[counts.length + 1];
    for (int c = 0; c < counts.length; c++) {
      starts[c + 1] = starts[c] + counts[c];
    }
    classOf = new int[starts[counts.length]];
    for (int c = 0; c < counts.length; c++) {
      Arrays.fill(classOf, starts[c], starts[c + 1], c);
    }
  }

  /** Coefficients as a model's file has them. */
  public interface ByVector {
    double coefficient(int vector, int other);
  }

  /** Copies the coefficients. */
  public static DecisionFunctions ofVectors(int[] counts, ByVector rows, double[] rho) {
    double[][] byClass = new double[counts.length][];
    for (int c = 0, first = 0; c < counts.length; first += counts[c++]) {
      byClass[c] = new double[Math.multiplyExact(counts.length - 1, counts[c])];
      for (int v = 0; v < counts[c]; v++) {
        for (int other = 0; other < counts.length - 1; other++) {
          byClass[c][other * counts[c] + v] = rows.coefficient(first + v, other);
        }
      }
    }
    return new DecisionFunctions(counts, byClass, rho);
  }

  /** Returns the place of the pair {@code i < j} in LIBSVM's order. */
  public static int pairIndex(int classes, int i, int j) {
    return (int) ((long) i * (2 * classes - i - 1) / 2) + j - i - 1;
  }

  public int classes() {
    return coefficients.length;
  }

  /** Returns the number of all support vectors. */
  public int vectors() {
    return classOf.length;
  }

  /** Returns the number of a class's support vectors. */
  public int count(int ofClass) {
    return starts[ofClass + 1] - starts[ofClass];
  }

  int start(int ofClass) {
    return starts[ofClass];
  }

  double[] coefficients(int ofClass) {
    return coefficients[ofClass];
  }

  public double coefficient(int vector, int other) {
    int c = classOf[vector];
    return coefficients[c][
        Objects.checkIndex(other, classes() - 1) * count(c) + vector - starts[c]];
  }

  public double largestCoefficient() {
    double largest = 0;
    for (double[] ofClass : coefficients) {
      for (double value : ofClass) {
        largest = Math.abs(value) > largest ? Math.abs(value) : largest;
      }
    }
    return largest;
  }

  /** Returns how many points to decide at a time, if each takes so many numbers itself. */
  public int batchSize(int width, Workspace workspace) {
    int perPoint = Math.max(width, KernelRowSums.suits(this) ? vectors() : 2 * rho.length);
    int size = Math.min(LARGEST_BATCH, BATCH_ELEMENTS / Math.max(1, perPoint));
    return Math.max(1, workspace.isOnHost() ? size : GPU_FACTOR * size);
  }

  /** Returns minus the bias of each pair. It must not be changed. */
  public double[] rho() {
    return rho;
  }
}
