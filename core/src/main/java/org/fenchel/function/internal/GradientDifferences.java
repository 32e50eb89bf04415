package org.fenchel.function.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;

/** Products with a Hessian, as central differences of the gradient. */
final class GradientDifferences {
  private final Oracle f;
  private final Tensor centre;
  private final Tensor probe;
  private final Tensor behind;
  private double scale;

  GradientDifferences(Oracle f, Tensor template, Site site) {
    this.f = f;
    this.centre = site.zerosLike(template);
    this.probe = site.zerosLike(template);
    this.behind = site.zerosLike(template);
  }

  void moveTo(Tensor x, double lengthScale) {
    scale = lengthScale;
    centre.assign(x);
  }

  void times(Tensor v, Tensor out) {
    double length = v.normInfinity();
    if (length == 0) {
      out.fill(0);
      return;
    }
    // The cube root balances truncation against rounding. Near the domain's edge it must shrink.
    double h = Math.cbrt(v.precision().epsilon()) * scale / length;
    for (int tries = 0; tries < 8 && !difference(h, v, out); tries++) {
      h /= 16;
    }
  }

  private boolean difference(double h, Tensor v, Tensor out) {
    probe.combine(1, centre, h, v);
    double values = f.gradient(probe, out);
    probe.combine(1, centre, -h, v);
    values += f.gradient(probe, behind);
    out.combine(0.5 / h, out, -0.5 / h, behind);
    return Double.isFinite(values);
  }
}
