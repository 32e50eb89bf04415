package org.fenchel.operator.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/**
 * Bounds on the singular values of an operator, computed on the host in {@code f64}.
 *
 * @param least at most the smallest, and 0 if it is not known
 * @param largest at least the largest
 */
record SingularValueBounds(double least, double largest) {
  /** Up to this side, the eigenvalues of a stored matrix's Gram matrix cost less than Lanczos. */
  private static final int STORED_SIDE = 512;

  private static final int WRITTEN_SIDE = 64;

  static boolean knowsLeast(Operator operator) {
    return operator.output().size() >= operator.input().size() && isExact(operator);
  }

  private static boolean isExact(Operator operator) {
    long side = Math.min(operator.input().size(), operator.output().size());
    return OperatorEntries.areAtHand(operator)
        && side <= (OperatorEntries.areStored(operator) ? STORED_SIDE : WRITTEN_SIDE);
  }

  static SingularValueBounds of(Operator operator) {
    return Site.onHost(
        Precision.F64,
        site -> {
          Operator placed = operator.placedIn(site);
          return isExact(operator)
              ? exact(OperatorEntries.of(placed, site), site)
              : new SingularValueBounds(0, Math.sqrt(Lanczos.squaredNormBound(placed, site)));
        });
  }

  private static SingularValueBounds exact(Dense matrix, Site site) {
    Dense gram = OperatorEntries.gram(matrix, site);
    Dense values = site.zeros(gram.rows());
    Factorisations.eigen(gram, values, null);
    double rounding = (8.0 + matrix.rows() + matrix.columns()) * 0x1p-51 * values.get(0);
    return new SingularValueBounds(
        Math.sqrt(Math.max(0, values.get(values.length() - 1) - rounding)),
        Math.sqrt(values.get(0) + rounding));
  }
}
