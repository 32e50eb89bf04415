package org.fenchel.linalg.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Fused;

/**
 * The conjugate gradient recurrence for {@code Mx = b} (Hestenes and Stiefel, 1952). The caller
 * supplies the products, so that systems in a {@link BatchedCg} can share them.
 */
public class CgState {
  /** The residual {@code b − Mx}. */
  public final Tensor r;

  /** The direction. */
  public final Tensor p;

  /** Receives {@code Mp} before {@link #advance}, and the preconditioned residual after it. */
  public final Tensor image;

  private double rTz;
  private double firstRTz;
  private double rTr;
  private double decrease;

  public CgState(Tensor r, Tensor p, Tensor image) {
    this.r = r;
    this.p = p;
    this.image = image;
  }

  /** Starts along the preconditioned residual {@code z}, which may be {@link #r} itself. */
  public final void start(Tensor z) {
    rTr = r.dot(r);
    rTz = r.equals(z) ? rTr : r.dot(z);
    firstRTz = rTz;
    p.assign(z);
  }

  /** Moves {@code x} along the direction, unless {@code M} has no positive curvature along it. */
  public final boolean advance(Tensor x) {
    // α = rᵀz / pᵀMp
    double pTMp = p.dot(image);
    if (!(pTMp > 0 && rTz > 0)) {
      return false;
    }
    double alpha = rTz / pTMp;
    decrease = alpha * rTz / 2;
    // x += αp,  r −= αMp
    x.combine(1, x, alpha, p);
    rTr = Fused.combineAndDot(1, r, -alpha, image, r, r);
    return true;
  }

  /** Takes the next direction, given the preconditioned residual. */
  public final void nextDirection(Tensor z) {
    // p = z + βp,  β = rᵀz / (rᵀz before)
    double before = rTz;
    rTz = r.equals(z) ? rTr : r.dot(z);
    p.combine(1, z, rTz / before, p);
  }

  /**
   * Returns whether over this share of the first residual is left, in the preconditioner's norm.
   */
  public final boolean isAbove(double share) {
    return rTz > share * share * firstRTz;
  }

  public final double residualNorm() {
    return Math.sqrt(rTr);
  }

  /** Returns by how much the last step lowered {@code ½xᵀMx − bᵀx}. */
  public final double decrease() {
    return decrease;
  }
}
