package org.fenchel.function.internal.norm;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;

/** {@code w·Σ|xᵢ|}. */
public final class L1Norm extends Norm {
  public L1Norm(double weight) {
    super("the ℓ1 norm", weight, ELEMENTWISE);
  }

  @Override
  double norm(Tensor x) {
    return x.norm1();
  }

  @Override
  double dualNorm(Tensor y) {
    return y.normInfinity();
  }

  @Override
  void direction(Tensor x, Tensor out) {
    Elementwise.sign(x, out);
  }

  @Override
  void project(double radius, Tensor y, Tensor out) {
    ProximalMaps.clamp(y, -radius, radius, out);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    ProximalMaps.softThreshold(x, gamma * weight(), out);
  }

  @Override
  Norm withWeight(double other) {
    return new L1Norm(other);
  }
}
