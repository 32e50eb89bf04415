package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.CgRecurrence;

/** Ridge solves by conjugate gradients on the normal equations, from the previous answer. */
final class IterativeRidge implements Ridge {
  private final Operator operator;
  private final CgRecurrence krylov;
  private final Tensor image;
  private final Tensor rightSide;
  private final Tensor answer;
  private double currentShift;

  IterativeRidge(Operator placed, Site site) {
    this.operator = placed;
    this.image = site.zeros(placed.output());
    this.rightSide = site.zeros(placed.input());
    this.answer = site.zeros(placed.input());
    this.krylov = new CgRecurrence(this::applyNormal, null, placed.input(), site);
  }

  private void applyNormal(Tensor v, Tensor out) {
    operator.apply(v, image);
    operator.applyAdjoint(image, out);
    out.combine(1, out, currentShift, v);
  }

  @Override
  public void solve(double shift, Tensor r, Tensor d) {
    currentShift = shift;
    operator.applyAdjoint(r, rightSide);
    krylov.solve(rightSide, answer);
    d.assign(answer);
  }
}
