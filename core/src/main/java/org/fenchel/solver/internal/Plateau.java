package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;

/**
 * Recognises a duality gap that has stopped closing, as it does at the level of rounding errors.
 */
final class Plateau {
  private static final long PATIENCE = 500;
  private static final double PROGRESS = 0.9;

  /** Wider gaps close slowly for other reasons, such as a weight that flattens a whole image. */
  private static final double TRUSTED_AFTER = 20_000;

  private static final double NARROW = 1e-4;

  private Plateau() {}

  /** Reports a stall if the last two thirds of the run closed less than a tenth of the gap. */
  static Optional<StopReason> find(List<Checkpoint> history) {
    long first = history.get(0).iteration();
    Checkpoint latest = history.get(history.size() - 1);
    long length = latest.iteration() - first;
    if (length < PATIENCE
        || latest.gap().isEmpty()
        || (latest.gap().getAsDouble() > NARROW && length < TRUSTED_AFTER)) {
      return Optional.empty();
    }
    double early = Double.POSITIVE_INFINITY;
    double late = Double.POSITIVE_INFINITY;
    for (Checkpoint check : history) {
      double width = check.objective() - check.lowerBound().orElseThrow();
      if (check.iteration() - first > length / 3) {
        late = Math.min(late, width);
      } else if (check.iteration() - first > length / 6) {
        early = Math.min(early, width);
      }
    }
    return late >= PROGRESS * early
        ? Optional.of(
            new StopReason("share of the gap left", early == 0 ? 1 : late / early, PROGRESS))
        : Optional.empty();
  }
}
