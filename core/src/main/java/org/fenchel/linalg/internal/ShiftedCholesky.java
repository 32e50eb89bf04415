package org.fenchel.linalg.internal;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/**
 * The Cholesky factor of a symmetric matrix that is shifted as little as makes it definite. A
 * matrix that is semidefinite in theory is often slightly indefinite once rounded.
 */
public final class ShiftedCholesky {
  private final Dense identity;
  private final Dense factor;
  private final double[] roundingShares;

  public ShiftedCholesky(int size, Site site) {
    this.identity = site.identity(size);
    this.factor = site.zeros(size, size);
    double epsilon = site.precision().epsilon();
    this.roundingShares = new double[] {0, 16 * epsilon, 1024 * epsilon};
  }

  public Dense identity() {
    return identity;
  }

  /** Returns the latest factor, as {@link Factorisations#cholesky} leaves it. */
  public Dense factor() {
    return factor;
  }

  /**
   * Factorises {@code A + share·diag(A) + ridge·I} for the first of the shares that makes it
   * definite, and returns whether one did. Such a shift suits variables in any units.
   */
  public boolean raiseDiagonal(Dense matrix, double ridge, double[] shares) {
    for (double share : shares) {
      factor.multiply(matrix, identity);
      factor.combine(share, factor, ridge, identity);
      factor.combine(1, matrix, 1, factor);
      if (Factorisations.cholesky(factor)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Factorises {@code A + shift·I}, for the least shift and then for ten times as much until that
   * is definite. Returns false if no finite shift is enough.
   */
  public boolean addIdentity(Dense matrix, double leastShift) {
    double shift = leastShift;
    do {
      factor.combine(1, matrix, shift, identity);
      if (Factorisations.cholesky(factor)) {
        return true;
      }
      shift *= 10;
    } while (shift > 0 && Double.isFinite(shift));
    return false;
  }

  /** Factorises a Hessian, or the identity in place of one that is zero or not finite. */
  public void factorise(Dense hessian) {
    double largest = hessian.normInfinity();
    double rounding = hessian.precision().epsilon() * largest + Double.MIN_NORMAL;
    boolean usable = largest > 0 && Double.isFinite(largest);
    if (!(usable
        && (raiseDiagonal(hessian, 0, roundingShares) || addIdentity(hessian, rounding)))) {
      factor.assign(identity);
    }
  }

  /** Overwrites a gradient with the Newton direction. */
  public void solve(Dense gradient) {
    gradient.scale(-1, gradient);
    Factorisations.solveCholesky(factor, gradient);
  }
}
