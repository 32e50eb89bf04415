package org.fenchel.linalg.internal;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/** Solves {@code Hd = −g} for a dense Hessian, which is shifted as little as makes it definite. */
public final class ShiftedCholesky {
  private final Dense identity;
  private final Dense factor;

  public ShiftedCholesky(int size, Site site) {
    this.identity = site.identity(size);
    this.factor = site.zeros(size, size);
  }

  public Dense identity() {
    return identity;
  }

  /** Factorises a Hessian, or the identity in place of one that is zero or not finite. */
  public void factorise(Dense hessian) {
    double largest = hessian.normInfinity();
    if (largest > 0 && Double.isFinite(largest) && shiftsByDiagonal(hessian)) {
      return;
    }
    double shift = hessian.precision().epsilon() * largest + Double.MIN_NORMAL;
    while (largest > 0 && Double.isFinite(largest + shift)) {
      factor.combine(1, hessian, shift, identity);
      if (Factorisations.cholesky(factor)) {
        return;
      }
      shift *= 10;
    }
    factor.assign(identity);
  }

  /** Tries no shift, and then shares of the diagonal, which suit variables in any units. */
  private boolean shiftsByDiagonal(Dense hessian) {
    double epsilon = hessian.precision().epsilon();
    for (double share : new double[] {0, 16 * epsilon, 1024 * epsilon}) {
      factor.multiply(hessian, identity);
      factor.combine(1, hessian, share, factor);
      if (Factorisations.cholesky(factor)) {
        return true;
      }
    }
    return false;
  }

  /** Overwrites a gradient with the Newton direction. */
  public void solve(Dense gradient) {
    gradient.scale(-1, gradient);
    Factorisations.solveCholesky(factor, gradient);
  }
}
