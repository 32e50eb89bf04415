package org.fenchel.svm;

import org.fenchel.svm.internal.PairwiseCoupling;
import org.fenchel.svm.internal.dual.ClassPair;
import org.jspecify.annotations.Nullable;

/** What the decision functions say of some points, gathered one function at a time. */
final class OneVsOneVotes {
  private final Formulation formulation;
  private final @Nullable PairwiseCoupling coupling;

  /**
   * For each point, the votes of each class, or where those do not decide, each function's value.
   */
  private final double[][] tallies;

  private int functions;

  OneVsOneVotes(Formulation formulation, int points, boolean byProbability) {
    this.formulation = formulation;
    int classes = formulation.classes().count();
    coupling = byProbability && classes > 1 ? new PairwiseCoupling(classes) : null;
    tallies = new double[points][byVotes() ? classes : formulation.functions().size()];
  }

  private boolean byVotes() {
    return coupling == null && formulation.type().isClassifier();
  }

  /** Takes the next function's decision values, or its probabilities. */
  void add(ClassPair pair, double[] values) {
    for (int point = 0; point < values.length; point++) {
      if (byVotes()) {
        tallies[point][values[point] > 0 ? pair.positive() : pair.negative()]++;
      } else {
        tallies[point][functions] = values[point];
      }
    }
    functions++;
  }

  double prediction(int point) {
    if (!formulation.type().isClassifier()) {
      return formulation.type().prediction(tallies[point][0]);
    }
    double[] support = coupling == null ? tallies[point] : coupling.combine(tallies[point]);
    int best = 0;
    for (int c = 1; c < support.length; c++) {
      best = support[c] > support[best] ? c : best;
    }
    return formulation.classes().labels()[best];
  }
}
