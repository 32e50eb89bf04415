package org.fenchel.solver.internal.interior;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/** A vector with an entry for each column of a program and then for each row, and its two parts. */
record PrimalDualVector(Dense all, Dense columns, Dense rows) {
  static PrimalDualVector zeros(Site site, StandardForm form) {
    int columns = form.c.length;
    int rows = form.b.length;
    Dense all = site.zeros(columns + rows);
    return new PrimalDualVector(all, all.slice(0, columns), all.slice(columns, columns + rows));
  }
}
