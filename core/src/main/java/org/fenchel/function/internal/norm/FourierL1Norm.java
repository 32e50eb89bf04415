package org.fenchel.function.internal.norm;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.ProximalMaps;
import org.jspecify.annotations.Nullable;

/**
 * {@code w·Σ|(Fx)ₖ|} for the unitary Fourier transform of each block of a real array. It works on
 * half the spectrum.
 */
public final class FourierL1Norm extends Norm {
  private @Nullable Transform transform;

  /** Its spectra are {@code gain} times the unitary ones. */
  private record Transform(Fourier plan, Tensor spectrum, double gain) {}

  public FourierL1Norm(double weight) {
    super("the ℓ1 norm of the spectrum", weight);
  }

  private Transform forward(Dense x) {
    if (transform == null) {
      Fourier plan = Fourier.real(x.shape(), x.precision(), x.workspace());
      transform = new Transform(plan, plan.newSpectrum(), Math.sqrt(x.length()));
    }
    transform.plan.forward(x, transform.spectrum);
    return transform;
  }

  /**
   * The half spectrum's layout does not say which coefficients stand for two, and this need not.
   */
  @Override
  double norm(Tensor x) {
    Tensor signs = scratch(x);
    direction(x, signs);
    return Math.max(0, x.dot(signs));
  }

  @Override
  double dualNorm(Tensor y) {
    double largest = 0;
    for (Dense block : Dense.blocksOf(y)) {
      Transform t = forward(block);
      largest = Math.max(largest, ProximalMaps.groupNorms(t.spectrum, 2).max() / t.gain);
    }
    return largest;
  }

  /** Normalises each coefficient by scaling it far beyond the unit disc and projecting. */
  @Override
  void direction(Tensor x, Tensor out) {
    double tiny = x.precision().epsilon() * x.precision().epsilon();
    for (int i = 0; i < x.blocks().size(); i++) {
      Transform t = forward(Dense.blocksOf(x).get(i));
      double largest = t.spectrum.normInfinity();
      t.spectrum.scale(largest == 0 ? 0 : 1 / largest / tiny, t.spectrum);
      ProximalMaps.projectGroups(t.spectrum, 2, 1, t.spectrum);
      t.plan.inverse(t.spectrum, 1 / t.gain, out.blocks().get(i));
    }
  }

  @Override
  void project(double radius, Tensor y, Tensor out) {
    for (int i = 0; i < y.blocks().size(); i++) {
      Transform t = forward(Dense.blocksOf(y).get(i));
      ProximalMaps.projectGroups(t.spectrum, 2, radius * t.gain, t.spectrum);
      t.plan.inverse(t.spectrum, 1 / (t.gain * t.gain), out.blocks().get(i));
    }
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    for (int i = 0; i < x.blocks().size(); i++) {
      Transform t = forward(Dense.blocksOf(x).get(i));
      ProximalMaps.shrinkGroups(t.spectrum, 2, gamma * weight() * t.gain, t.spectrum);
      t.plan.inverse(t.spectrum, 1 / (t.gain * t.gain), out.blocks().get(i));
    }
  }

  @Override
  Norm withWeight(double other) {
    return new FourierL1Norm(other);
  }
}
