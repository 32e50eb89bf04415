package org.fenchel.svm.internal.train;

import java.util.Arrays;
import org.fenchel.data.internal.Classes;
import org.fenchel.svm.internal.decision.DecisionFunctions;
import org.fenchel.svm.internal.dual.ClassPair;

/** Collects the decision functions of all pairs. Threads may add different pairs at once. */
public final class ModelAssembly {
  private final Formulation formulation;
  private final int[] candidates;

  /** Where the candidates of each class begin. */
  private final int[] starts;

  /** For each class, a row of its candidates' coefficients for each other class. */
  private final double[][] coefficients;

  private final double[] rho;

  /** The functions, and the point of each of their support vectors. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Assembled(DecisionFunctions functions, int[] points) {}

  /** Takes the points that may get a coefficient, in ascending order. */
  public ModelAssembly(Formulation formulation, int[] candidates) {
    this.formulation = formulation;
    this.candidates = candidates;
    Classes classes = formulation.classes();
    int count = formulation.type().isClassifier() ? classes.count() : 2;
    starts = new int[count + 1];
    coefficients = new double[count][];
    for (int c = 0, next = 0; c < count; starts[++c] = next) {
      int end = c < classes.count() ? classes.start(c) + classes.size(c) : 0;
      while (next < candidates.length && candidates[next] < end) {
        next++;
      }
      coefficients[c] = new double[Math.multiplyExact(count - 1, next - starts[c])];
    }
    rho = new double[formulation.functions()];
  }

  public void add(ClassPair pair, DecisionFit fit) {
    copy(pair, fit, pair.positive(), Math.max(0, pair.negative() - 1));
    if (pair.negative() != pair.positive()) {
      copy(pair, fit, pair.negative(), pair.positive());
    }
    rho[formulation.index(pair)] = 0 - fit.bias();
  }

  private void copy(ClassPair pair, DecisionFit fit, int ofClass, int other) {
    int count = starts[ofClass + 1] - starts[ofClass];
    for (int k = 0; k < count; k++) {
      // Adding zero turns −0 into 0.
      coefficients[ofClass][other * count + k] =
          fit.coefficient(pair.slot(candidates[starts[ofClass] + k])) + 0.0;
    }
  }

  /** Drops the candidates whose coefficients are all zero. It ends the assembly. */
  public Assembled finish() {
    int[] counts = new int[coefficients.length];
    int[] points = new int[candidates.length];
    int total = 0;
    for (int c = 0; c < counts.length; c++) {
      int size = starts[c + 1] - starts[c];
      int[] kept = new int[size];
      for (int k = 0; k < size; k++) {
        if (hasWeight(coefficients[c], k, size)) {
          kept[counts[c]++] = k;
          points[total++] = candidates[starts[c] + k];
        }
      }
      if (counts[c] < size) {
        coefficients[c] = columns(coefficients[c], size, kept, counts[c]);
      }
    }
    return new Assembled(
        new DecisionFunctions(counts, coefficients, rho), Arrays.copyOf(points, total));
  }

  private static boolean hasWeight(double[] matrix, int column, int width) {
    for (int at = column; at < matrix.length; at += width) {
      if (matrix[at] != 0) {
        return true;
      }
    }
    return false;
  }

  private static double[] columns(double[] matrix, int width, int[] kept, int count) {
    double[] narrow = new double[matrix.length / width * count];
    for (int at = 0; at < narrow.length; at++) {
      narrow[at] = matrix[at / count * width + kept[at % count]];
    }
    return narrow;
  }
}
