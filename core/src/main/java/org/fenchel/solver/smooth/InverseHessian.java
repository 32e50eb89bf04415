package org.fenchel.solver.smooth;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * The state of a quasi-Newton method with a dense estimate {@code H} of the inverse Hessian. An
 * update makes {@code Hy = s} for the last move {@code s} and the change {@code y} of the gradient.
 */
abstract class InverseHessian extends Descent {
  private final Dense h;
  private final Dense identity;
  private final Dense s;
  private final Dense y;
  private final Dense hy;
  private final Tensor sBlocks;
  private final Tensor yBlocks;
  private boolean informed;

  InverseHessian(Setup setup, LineSearch rule) {
    super(setup, rule, true);
    int n = setup.denseSize();
    this.h = setup.site().zeros(n, n);
    this.identity = setup.site().identity(n);
    this.s = setup.site().zeros(n, 1);
    this.y = setup.site().zeros(n, 1);
    this.hy = setup.site().zeros(n, 1);
    this.sBlocks = setup.model().space().over(s);
    this.yBlocks = setup.model().space().over(y);
  }

  /** Updates {@code H} by calls to {@link #add}. */
  abstract void update(Dense s, Dense hy, double sy, double yhy);

  /** Adds {@code a·uvᵀ} to {@code H}. */
  final void add(double a, Dense u, Dense v) {
    Products.gemm(a, u, false, v, true, 1, h);
  }

  @Override
  final void direction(Tensor d) {
    if (!informed) {
      d.scale(-initialStep(), line.gradient());
      return;
    }
    yBlocks.assign(line.gradient());
    Products.gemv(-1, h, false, y, 0, s);
    d.assign(sBlocks);
  }

  @Override
  final void learn() {
    sBlocks.combine(1, line.point(), -1, line.previousPoint());
    yBlocks.combine(1, line.gradient(), -1, line.previousGradient());
    double sy = s.dot(y);
    // Without curvature an update would make H indefinite.
    if (sy > s.precision().epsilon() * s.norm2() * y.norm2()) {
      if (!informed) {
        h.scale(sy / y.dot(y), identity);
        informed = true;
      }
      Products.gemv(1, h, false, y, 0, hy);
      update(s, hy, sy, y.dot(hy));
    }
  }

  @Override
  final boolean forget() {
    boolean changes = informed;
    informed = false;
    return changes;
  }
}
