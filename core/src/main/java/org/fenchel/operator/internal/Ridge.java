package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.transform.CirculantRidge;

/**
 * The regularised least-squares problem of one operator, which is inside the proximal map of a
 * least-squares term, the projection onto a graph, and the linear step of ADMM.
 */
public interface Ridge {
  /** Beyond this side a Gram matrix takes too long to invert. */
  int LARGEST_SIDE = 4096;

  /** Sets {@code d = argmin ‖Kd − r‖² + shift·‖d‖²}, for a positive shift. It may overwrite r. */
  void solve(double shift, Tensor r, Tensor d);

  /** Returns whether solves are direct, as opposed to a run of conjugate gradients each. */
  static boolean isDirect(Operator operator) {
    return Math.max(operator.frameConstant(), operator.isometryConstant()) > 0
        || operator instanceof Diagonal
        || operator.hasCirculantGram()
        || (OperatorEntries.areAtHand(operator)
            && Math.min(operator.input().size(), operator.output().size())
                <= (OperatorEntries.areStored(operator) ? LARGEST_SIDE : LARGEST_SIDE / 4));
  }

  /** Returns the cheapest solver for a placed operator. */
  static Ridge of(Operator placed, Site site) {
    double nu = Math.max(placed.frameConstant(), placed.isometryConstant());
    if (nu > 0) {
      // d = Kᵀr / (ν + shift)
      return (shift, r, d) -> {
        placed.applyAdjoint(r, d);
        d.scale(1 / (nu + shift), d);
      };
    }
    if (placed instanceof Diagonal diagonal) {
      // d = kr / (k² + shift)
      return (shift, r, d) -> {
        r.multiply(diagonal.factors(), r);
        d.multiply(diagonal.factors(), diagonal.factors());
        Elementwise.affine(1, d, shift, d);
        d.divide(r, d);
      };
    }
    if (placed.hasCirculantGram()) {
      return new CirculantRidge(placed, site);
    }
    return isDirect(placed) ? new InvertedRidge(placed, site) : new IterativeRidge(placed, site);
  }
}
