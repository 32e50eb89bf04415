package org.fenchel.cli.internal;

import org.fenchel.solver.Checkpoint;

/**
 * What a solve is driving down, and to where: the duality gap or the residual.
 *
 * @param residualName what the method's residual is called
 */
public record Goal(boolean isGap, double tolerance, String residualName) {
  /** The residual of a kernel SVM. Other methods estimate their error in other ways. */
  public static final String KKT_VIOLATION = "KKT violation";

  static final String RESIDUAL = "residual";

  public Goal(boolean isGap, double tolerance) {
    this(isGap, tolerance, RESIDUAL);
  }

  public String name() {
    return isGap ? "gap" : residualName;
  }

  /** Where there turns out to be no gap, the residual stands in for it. */
  double valueAt(Checkpoint checkpoint) {
    return (isGap && checkpoint.gap().isPresent() ? checkpoint.gap() : checkpoint.residual())
        .orElse(Double.NaN);
  }
}
