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

  private static final int FROZEN_CHECKS = 3;

  /** The share of the gap closed per iteration, at which it would take 10,000 more. */
  private static final double FROZEN_PACE = 1e-4;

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

  /**
   * Recognises iterates that rounding holds still: over the last few checks, nothing measured has
   * moved by more than a sliver of what is left to do.
   */
  static Optional<StopReason> findFrozen(List<Checkpoint> history) {
    if (history.size() <= FROZEN_CHECKS) {
      return Optional.empty();
    }
    Checkpoint latest = history.get(history.size() - 1);
    boolean byGap = latest.gap().isPresent();
    double left = width(latest, byGap);
    double ofObjective = byGap ? left : left * Math.abs(latest.objective());
    double moved = 0;
    for (Checkpoint check : history.subList(history.size() - 1 - FROZEN_CHECKS, history.size())) {
      moved = Math.max(moved, Math.abs(width(check, byGap) - left) / left);
      if (byGap && latest.residual().isPresent()) {
        moved = Math.max(moved, Math.abs(width(check, false) / width(latest, false) - 1));
      }
      moved = Math.max(moved, Math.abs(check.objective() - latest.objective()) / ofObjective);
    }
    long steps = latest.iteration() - history.get(history.size() - 1 - FROZEN_CHECKS).iteration();
    return moved <= FROZEN_PACE * (double) steps
        ? Optional.of(new StopReason("change", moved, FROZEN_PACE * (double) steps))
        : Optional.empty();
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
