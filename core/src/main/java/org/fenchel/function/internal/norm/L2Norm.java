package org.fenchel.function.internal.norm;

import org.fenchel.kernel.Tensor;

/** {@code w‖x‖₂}. */
public final class L2Norm extends Norm {
  public L2Norm(double weight) {
    super("the ℓ2 norm", weight);
  }

  @Override
  double norm(Tensor x) {
    return x.norm2();
  }

  @Override
  double dualNorm(Tensor y) {
    return y.norm2();
  }

  @Override
  void direction(Tensor x, Tensor out) {
    double length = x.norm2();
    out.scale(length == 0 ? 0 : 1 / length, x);
  }

  @Override
  void project(double radius, Tensor y, Tensor out) {
    double length = y.norm2();
    out.scale(length <= radius ? 1 : radius / length, y);
  }

  @Override
  Norm withWeight(double other) {
    return new L2Norm(other);
  }
}
