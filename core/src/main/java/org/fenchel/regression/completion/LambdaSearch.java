package org.fenchel.regression.completion;

import java.time.Duration;
import java.util.OptionalInt;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;

/**
 * Lowers {@code λ}, with warm starts and rough fits, while held-out entries are predicted better.
 */
final class LambdaSearch {
  private static final double HELD_OUT = 0.1;
  private static final long SEED = 0x5eed;

  /** Fewer entries cannot spare a tenth that tells anything. */
  private static final int FEWEST = 100;

  // As shares of the least λ that gives the zero matrix.
  private static final double UNTESTED = 0.01;
  private static final double LEAST = 1e-6;

  private static final double RATIO = 0.7;
  private static final double WORTHWHILE = 0.998;
  private static final int STEPS = 4;

  private LambdaSearch() {}

  static double choose(
      Entries known, double offset, OptionalInt rank, Options options, Workspace workspace) {
    long start = System.nanoTime();
    try (Workspace scope = workspace.scope()) {
      Entries.Split split =
          known.size() < FEWEST ? new Entries.Split(known, known) : known.split(HELD_OUT, SEED);
      Misfit misfit = new Misfit(split.kept().matrix(), offset, options.threads(), scope);
      AlternatingFit method = new AlternatingFit(misfit, rank, 0.01, scope);
      double largest = method.largestLambda();
      if (largest == 0 || known.size() < FEWEST) {
        return largest == 0 ? 1 : UNTESTED * largest;
      }
      double best = largest;
      double leastError = Double.POSITIVE_INFINITY;
      double ratio = RATIO;
      int lastRank = 0;
      int failures = 0;
      for (double lambda = RATIO * largest;
          lambda > LEAST * largest && failures < 2;
          lambda *= ratio) {
        method.aimAt(lambda);
        method.advance(STEPS);
        CompletedMatrix fit =
            new CompletedMatrix(split.kept(), method.factors(), offset, lambda, 0);
        double error = fit.rmse(covered(split.heldOut(), fit));
        // The error also levels off between a dominant component, such as the mean, and the next.
        boolean waiting = fit.rank() == lastRank && lastRank < rank.orElse(Integer.MAX_VALUE);
        if (error < (waiting ? 1 : WORTHWHILE) * leastError) {
          // While the error is nearly all shrinkage, it falls with λ, and longer strides will do.
          ratio =
              error < 1.1 * ratio * leastError && fit.rank() == lastRank ? RATIO * RATIO : RATIO;
          best = lambda;
          leastError = error;
          failures = 0;
        } else {
          // Fits of a high rank are dear, so those get no second chance.
          failures += fit.rank() > 2 * Scout.WIDTH ? 2 : 1;
        }
        lastRank = fit.rank();
        if (mustStop(options, Duration.ofNanos(System.nanoTime() - start))) {
          break;
        }
      }
      return best;
    }
  }

  /** New ids get the same prediction for every λ, and their error would hide the rest. */
  private static Entries covered(Entries entries, CompletedMatrix fit) {
    Entries.Builder covered = Entries.builder();
    int count = 0;
    for (int entry = 0; entry < entries.size(); entry++) {
      if (fit.covers(entries.row(entry), entries.column(entry))) {
        covered.add(entries.row(entry), entries.column(entry), entries.value(entry));
        count++;
      }
    }
    return count == 0 ? entries : covered.build();
  }

  /** Half of a time limit is left for the solve itself. */
  private static boolean mustStop(Options options, Duration elapsed) {
    return Thread.currentThread().isInterrupted()
        || (options.cancellation().isPresent() && options.cancellation().get().getAsBoolean())
        || (options.timeLimit().isPresent()
            && elapsed.multipliedBy(2).compareTo(options.timeLimit().get()) >= 0);
  }
}
