package org.fenchel.cli.internal;

import org.fenchel.solver.Checkpoint;

/** What a solve is driving down, and to where: the duality gap or the KKT violation. */
public record Goal(boolean isGap, double tolerance) {
  public String name() {
    return isGap ? "gap" : "KKT violation";
  }

  /** Where there turns out to be no gap, the residual stands in for it. */
  double valueAt(Checkpoint checkpoint) {
    return (isGap && checkpoint.gap().isPresent() ? checkpoint.gap() : checkpoint.residual())
        .orElse(Double.NaN);
  }
}
