package org.fenchel.regression.completion;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;

/**
 * Lowers {@code λ}, with warm starts and rough fits, while held-out entries are predicted better.
 */
final class LambdaSearch {
  private static final double HELD_OUT = 0.1;

  /** Fewer entries cannot spare a tenth that tells anything. */
  private static final int FEWEST = 100;

  // As shares of the least λ that gives the zero matrix.
  private static final double UNTESTED = 0.01;
  private static final double LEAST = 1e-6;

  private static final double RATIO = 0.7;
  private static final double WORTHWHILE = 0.998;
  private static final int STEPS = 4;

  private final Entries known;
  private final double offset;
  private final OptionalInt rank;
  private final long seed;
  private final int threads;
  private double best = Double.NaN;

  LambdaSearch(Entries known, double offset, OptionalInt rank, long seed, int threads) {
    this.known = known;
    this.offset = offset;
    this.rank = rank;
    this.seed = seed;
    this.threads = threads;
  }

  /**
   * Searches, and returns whether it got to the end. Half of a time limit is left for the solve.
   */
  boolean run(Deadline deadline, Workspace workspace) {
    double half =
        deadline.remaining().map(left -> left.getSeconds() + left.getNano() / 1e9).orElse(0.0) / 2;
    try (Workspace scope = workspace.scope()) {
      return deadline.completes(half, () -> search(deadline, scope));
    }
  }

  /** Returns the best λ so far, or nothing if the search was stopped before it had tried one. */
  OptionalDouble best() {
    return Double.isNaN(best) ? OptionalDouble.empty() : OptionalDouble.of(best);
  }

  /** Returns the λ to take without validation, given the least that makes the solution zero. */
  static double untested(double largest) {
    return largest == 0 ? 1 : UNTESTED * largest;
  }

  private void search(Deadline deadline, Workspace scope) {
    if (known.size() < FEWEST) {
      return;
    }
    Entries.Split split = known.split(HELD_OUT, seed);
    ResidualMatrix misfit = new ResidualMatrix(split.kept().matrix(), offset, threads, scope);
    AlternatingLeastSquares method =
        new AlternatingLeastSquares(misfit, rank, 0.01, deadline, scope);
    Entries heldOut = covered(split.heldOut(), split.kept());
    double largest = method.largestLambda();
    double leastError = Double.POSITIVE_INFINITY;
    double ratio = RATIO;
    int lastRank = 0;
    int failures = 0;
    for (double lambda = RATIO * largest;
        lambda > LEAST * largest && failures < 2;
        lambda *= ratio) {
      method.aimAt(lambda);
      method.advance(STEPS);
      CompletedMatrix fit = new CompletedMatrix(split.kept(), method.factors(), offset, lambda, 0);
      double error = fit.rmse(heldOut);
      // The error also levels off between a dominant component, such as the mean, and the next.
      boolean waiting = fit.rank() == lastRank && lastRank < rank.orElse(Integer.MAX_VALUE);
      if (error < (waiting ? 1 : WORTHWHILE) * leastError) {
        // While the error is nearly all shrinkage, it falls with λ, and longer strides will do.
        ratio = error < 1.1 * ratio * leastError && fit.rank() == lastRank ? RATIO * RATIO : RATIO;
        best = lambda;
        leastError = error;
        failures = 0;
      } else {
        // Fits of a high rank are dear, so those get no second chance.
        failures += fit.rank() > 2 * SubspaceIteration.WIDTH ? 2 : 1;
      }
      lastRank = fit.rank();
    }
  }

  /** New ids get the same prediction for every λ, and their error would hide the rest. */
  private static Entries covered(Entries entries, Entries fitted) {
    Entries.Builder covered = Entries.builder();
    int count = 0;
    for (int entry = 0; entry < entries.size(); entry++) {
      if (fitted.findRow(entries.row(entry)) >= 0
          && fitted.findColumn(entries.column(entry)) >= 0) {
        covered.add(entries.row(entry), entries.column(entry), entries.value(entry));
        count++;
      }
      Deadline.poll(2 * Entries.LOOKUP_COST);
    }
    return count == 0 ? entries : covered.build();
  }
}
