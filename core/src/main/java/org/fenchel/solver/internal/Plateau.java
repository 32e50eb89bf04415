package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;

/**
 * Recognises a duality gap, or without one a residual, that has stopped closing, as it does at the
 * level of rounding errors.
 */
public final class Plateau {
  private static final long PATIENCE = 500;
  private static final double PROGRESS = 0.9;

  /** Wider gaps close slowly for other reasons, such as a weight that flattens a whole image. */
  private static final double TRUSTED_AFTER = 20_000;

  private static final double NARROW = 1e-4;

  private Plateau() {}

  /** Reports a stall if the last two thirds of the run closed less than a tenth of what is left. */
  public static Optional<StopReason> find(List<Checkpoint> history) {
    return find(history, NARROW);
  }

  /**
   * The same for a method in {@code f32} whose bound is of first order in its rounding, and so
   * stalls far wider.
   */
  static Optional<StopReason> findInSinglePrecision(List<Checkpoint> history) {
    return find(history, 100 * NARROW);
  }

  private static Optional<StopReason> find(List<Checkpoint> history, double narrow) {
    long first = history.get(0).iteration();
    Checkpoint latest = history.get(history.size() - 1);
    long length = latest.iteration() - first;
    boolean byGap = latest.gap().isPresent();
    OptionalDouble left = byGap ? latest.gap() : latest.residual();
    if (length < PATIENCE
        || left.isEmpty()
        || (left.getAsDouble() > narrow && length < TRUSTED_AFTER)) {
      return Optional.empty();
    }
    double early = Double.POSITIVE_INFINITY;
    double late = Double.POSITIVE_INFINITY;
    for (Checkpoint check : history) {
      if (check.iteration() - first > length / 3) {
        late = Math.min(late, width(check, byGap));
      } else if (check.iteration() - first > length / 6) {
        early = Math.min(early, width(check, byGap));
      }
    }
    return late >= PROGRESS * early
        ? Optional.of(
            new StopReason(
                "share of the " + (byGap ? "gap" : "residual") + " left",
                early == 0 ? 1 : late / early,
                PROGRESS))
        : Optional.empty();
  }

  private static double width(Checkpoint check, boolean byGap) {
    if (!byGap) {
      return check.residual().orElse(Double.POSITIVE_INFINITY);
    }
    return check.gap().isPresent()
        ? Math.max(0, check.objective() - check.lowerBound().orElseThrow())
        : Double.POSITIVE_INFINITY;
  }
}
