package org.fenchel.program.internal.interior;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/** A vector with an entry for each column of a program and then for each row, and its two parts. */
record PrimalDualVector(Dense all, Dense columns, Dense rows) {
  static PrimalDualVector zeros(Site site, int columns, int rows) {
    Dense all = site.zeros(columns + rows);
    return new PrimalDualVector(all, all.slice(0, columns), all.slice(columns, columns + rows));
  }
}
