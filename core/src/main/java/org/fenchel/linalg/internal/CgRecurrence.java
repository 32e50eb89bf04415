package org.fenchel.linalg.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.jspecify.annotations.Nullable;

/** Conjugate gradients on one system, whose matrix and preconditioner it applies itself. */
public final class CgRecurrence extends CgState {
  private final SymmetricMap matrix;
  private final @Nullable SymmetricMap preconditioner;

  /** A symmetric positive semidefinite map. */
  public interface SymmetricMap {
    void apply(Tensor v, Tensor out);
  }

  /** The preconditioner, if there is one, approximates {@code M⁻¹}. */
  public CgRecurrence(
      SymmetricMap matrix, @Nullable SymmetricMap preconditioner, Space space, Site site) {
    super(site.zeros(space), site.zeros(space), site.zeros(space));
    this.matrix = matrix;
    this.preconditioner = preconditioner;
  }

  /** Returns {@code b − Mx}. Whoever writes it calls {@link #restart}. */
  public Tensor residual() {
    return r;
  }

  /** Starts along the residual. */
  public void restart() {
    start(preconditioned());
  }

  /** Takes a step, unless {@code M} has no positive curvature along the direction. */
  public boolean step(Tensor x) {
    matrix.apply(p, image);
    if (!advance(x)) {
      return false;
    }
    nextDirection(preconditioned());
    return true;
  }

  private Tensor preconditioned() {
    if (preconditioner == null) {
      return r;
    }
    preconditioner.apply(r, image);
    return image;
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
