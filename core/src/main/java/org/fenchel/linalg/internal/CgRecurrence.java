package org.fenchel.linalg.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Fused;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.jspecify.annotations.Nullable;

/** The conjugate gradient recurrence for {@code Mx = b} (Hestenes and Stiefel, 1952). */
public final class CgRecurrence {
  private final SymmetricMap matrix;
  private final @Nullable SymmetricMap preconditioner;
  private final Tensor r;
  private final Tensor z;
  private final Tensor p;
  private final Tensor mp;
  private double rz;
  private double squaredResidual;
  private double decrease;

  /** A symmetric positive semidefinite map. */
  public interface SymmetricMap {
    void apply(Tensor v, Tensor out);
  }

  /** The preconditioner, if there is one, approximates {@code M⁻¹}. */
  public CgRecurrence(
      SymmetricMap matrix, @Nullable SymmetricMap preconditioner, Space space, Site site) {
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.r = site.zeros(space);
    this.z = preconditioner == null ? r : site.zeros(space);
    this.p = site.zeros(space);
    this.mp = site.zeros(space);
  }

  /** Returns {@code b − Mx}. Whoever writes it calls {@link #restart}. */
  public Tensor residual() {
    return r;
  }

  /** Starts along the residual. */
  public void restart() {
    squaredResidual = r.dot(r);
    precondition();
    p.assign(z);
  }

  /** Takes a step, unless {@code M} has no positive curvature along the direction. */
  public boolean step(Tensor x) {
    // α = rᵀz / pᵀMp
    matrix.apply(p, mp);
    double curvature = p.dot(mp);
    if (!(curvature > 0 && rz > 0)) {
      return false;
    }
    double alpha = rz / curvature;
    decrease = alpha * rz / 2;
    // r −= αMp
    squaredResidual = Fused.combineAndDot(1, r, -alpha, mp, r, r);
    double before = rz;
    precondition();
    // x += αp,  p = z + βp,  β = rᵀz / (rᵀz before)
    x.combine(1, x, alpha, p);
    p.combine(1, z, rz / before, p);
    return true;
  }

  private void precondition() {
    rz = squaredResidual;
    if (preconditioner != null) {
      preconditioner.apply(r, z);
      rz = r.dot(z);
    }
  }

  public double residualNorm() {
    return Math.sqrt(squaredResidual);
  }

  /** Returns by how much the last step lowered {@code ½xᵀMx − bᵀx}. */
  public double decrease() {
    return decrease;
  }

  /** Improves the guess {@code x} until {@code ‖b − Mx‖ ≤ tolerance·‖b‖}, or the steps run out. */
  public void solve(Tensor b, Tensor x, double tolerance, long maxSteps) {
    double norm = b.norm2();
    matrix.apply(x, r);
    r.combine(1, b, -1, r);
    if (!(r.norm2() < norm)) {
      x.fill(0);
      r.assign(b);
    }
    restart();
    long steps = 0;
    while (steps < maxSteps && residualNorm() > tolerance * norm && step(x)) {
      steps++;
      // The matrix is not known here, and is taken to be dense up to some size.
      Deadline.poll(b.size() * Math.min(b.size(), 1 << 10));
    }
  }

  /** Solves as closely as the precision allows. */
  public void solve(Tensor b, Tensor x) {
    solve(b, x, 64 * b.precision().epsilon(), 100 + 10 * b.size());
  }
}
