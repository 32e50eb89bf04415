package org.fenchel.operator.internal.transform;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Ridge;

/** Ridge solves for an operator whose {@code KᵀK} the Fourier transform makes diagonal. */
public final class CirculantRidge implements Ridge {
  private final Operator operator;
  private final Fourier plan;
  private final Tensor spectrum;
  private final Tensor eigenvalues;
  private final Tensor gains;
  private double inverted = Double.NaN;

  public CirculantRidge(Operator placed, Site site) {
    Shape shape = placed.input().blocks().get(0);
    this.operator = placed;
    this.plan = Fourier.real(shape, site.precision(), site.workspace());
    this.spectrum = plan.newSpectrum();
    this.eigenvalues = site.zeros(Space.of(plan.spectrumShape()));
    this.gains = site.zerosLike(eigenvalues);
    // The eigenvalues are the spectrum of the impulse response, which is real by symmetry.
    try (Workspace scope = site.workspace().scope()) {
      Site brief = new Site(scope, site.precision());
      Tensor point = brief.zeros(placed.input());
      Tensor image = brief.zeros(placed.output());
      Dense first = Dense.blocksOf(point).get(0);
      first.view(0, Shape.of(1)).fill(1);
      Operator probe = placed.placedIn(brief);
      probe.apply(point, image);
      probe.applyAdjoint(image, point);
      plan.forward(first, spectrum);
    }
    ProximalMaps.clamp(spectrum.blocks().get(0), 0, Double.POSITIVE_INFINITY, eigenvalues);
  }

  @Override
  public void solve(double shift, Tensor r, Tensor d) {
    if (shift != inverted) {
      // A shift below the rounding of the eigenvalues would only amplify that.
      double rounding = eigenvalues.precision().epsilon() * eigenvalues.normInfinity();
      Tensor divisors = spectrum.blocks().get(0);
      Elementwise.affine(1, eigenvalues, Math.max(shift, rounding), divisors);
      gains.fill(1);
      gains.divide(gains, divisors);
      inverted = shift;
    }
    operator.applyAdjoint(r, d);
    for (Dense block : Dense.blocksOf(d)) {
      plan.forward(block, spectrum);
      for (Dense part : Dense.blocksOf(spectrum)) {
        part.multiply(part, gains);
      }
      plan.inverse(spectrum, 1.0 / block.length(), block);
    }
  }
}
