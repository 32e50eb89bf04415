package org.fenchel.svm.internal.decision;

import java.util.List;
import org.fenchel.svm.Sigmoid;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.internal.PairwiseCoupling;

/** The decision functions at one point. Each is worked out when it is asked for. */
public abstract class PointDecisions {
  final DecisionFunctions functions;

  /** Receives the points of a batch, each in an object that is reused. */
  public interface Sink {
    void accept(int point, PointDecisions decisions);
  }

  PointDecisions(DecisionFunctions functions) {
    this.functions = functions;
  }

  /** Returns what a class's support vectors add against the {@code other}-th other class. */
  abstract double sum(int ofClass, int other);

  private double value(int i, int j) {
    double rho = functions.rho()[DecisionFunctions.pairIndex(functions.classes(), i, j)];
    double value = sum(i, j - 1) + sum(j, i) - rho;
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "A decision value overflows. Scale the points as the training data was scaled.");
    }
    return value;
  }

  /** Returns the values of all pairs, in LIBSVM's order. */
  public double[] values() {
    double[] values = new double[functions.rho().length];
    for (int i = 0, pair = 0; i < functions.classes(); i++) {
      for (int j = i + 1; j < functions.classes(); j++) {
        values[pair++] = value(i, j);
      }
    }
    return values;
  }

  /** Returns the probability of each class, given each pair's sigmoid. */
  public double[] probabilities(List<Sigmoid> sigmoids, PairwiseCoupling coupling) {
    double[] values = values();
    for (int pair = 0; pair < values.length; pair++) {
      values[pair] = sigmoids.get(pair).probability(values[pair]);
    }
    return coupling.combine(values);
  }

  /** Returns a label, a regression's value, or from a one-class model 1 or −1. */
  public double prediction(SvmType type, int[] labels) {
    if (type.isClassifier()) {
      return labels[winner()];
    }
    double value = value(0, 1);
    return type.isRegression() ? value : value > 0 ? 1 : -1;
  }

  /**
   * Returns the class that loses the fewest pairs, and of equals the first. A knockout round finds
   * a strong class. Mostly it beats all others, which takes about 2k of the k²/2 pairs to show. If
   * not, each rival is dropped once it has lost more.
   */
  private int winner() {
    int best = 0;
    for (int c = 1; c < functions.classes(); c++) {
      best = beats(best, c) ? best : c;
    }
    int fewest = losses(best, Integer.MAX_VALUE);
    int champion = best;
    for (int c = 0; fewest > 0 && c < functions.classes(); c++) {
      int allowed = c < best ? fewest : fewest - 1;
      int losses = c == champion ? Integer.MAX_VALUE : losses(c, allowed);
      if (losses <= allowed) {
        best = c;
        fewest = losses;
      }
    }
    return best;
  }

  /** Counts the pairs that a class loses, until they are more than some number. */
  private int losses(int c, int allowed) {
    int losses = 0;
    for (int other = 0; other < functions.classes() && losses <= allowed; other++) {
      losses += other != c && beats(other, c) ? 1 : 0;
    }
    return losses;
  }

  private boolean beats(int one, int other) {
    return one < other ? value(one, other) > 0 : value(other, one) <= 0;
  }
}
