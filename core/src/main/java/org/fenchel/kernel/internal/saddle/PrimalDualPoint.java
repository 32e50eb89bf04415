package org.fenchel.kernel.internal.saddle;

import org.fenchel.kernel.internal.Dense;

/** The variables of PDHG. A linear program's {@code w} is empty. */
public record PrimalDualPoint(Dense x, Dense y, Dense w) {
  /** Copies a point of either precision. */
  public void assign(PrimalDualPoint other) {
    x.assign(other.x);
    y.assign(other.y);
    w.assign(other.w);
  }
}
