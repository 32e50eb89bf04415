package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.internal.Dense;

/** The variables of a {@link SaddleProblem}. A linear program's {@code w} is empty. */
record PrimalDualPoint(Dense x, Dense y, Dense w) {
  static PrimalDualPoint origin(SaddleProblem saddle) {
    int columns = saddle.a.columns();
    return new PrimalDualPoint(
        saddle.site.zeros(columns),
        saddle.site.zeros(saddle.a.rows()),
        saddle.site.zeros(saddle.quadratic ? columns : 0));
  }

  /** Copies a point of either precision. */
  void assign(PrimalDualPoint other) {
    x.assign(other.x);
    y.assign(other.y);
    w.assign(other.w);
  }
}
