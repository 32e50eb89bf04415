package org.fenchel.imaging.internal;

import java.util.Arrays;
import java.util.Collections;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.transform.FourierOperator;

/**
 * {@code ½‖M(Fx − k)‖²} for a complex {@code x}. It is part of the linear step, of two transforms.
 */
final class KspaceFit implements FourierFit {
  private static final PixelFit FIT = PixelFit.PLAIN.withHoles();

  private final Scan scan;
  private final PeriodicTv prior;
  private final Operator fourier;

  /** In the transform's own order, with NaN for those that were not measured. */
  private final Tensor samples;

  private final Tensor gains;

  KspaceFit(Scan scan, PeriodicTv prior, Site site) {
    this.scan = scan;
    this.prior = prior;
    this.fourier = new FourierOperator(scan.shape()).placedIn(site);
    this.samples = site.place(scan.samples(site.precision(), Double.NaN));
    this.gains =
        Blocks.of(Collections.nCopies(2, site.workspace().zeros(scan.shape(), site.precision())));
  }

  /**
   * The eigenvalues of {@code DᵀD} are sums of {@code 4sin²(πk/n)} over the axes. A frequency that
   * no term sees gets a gain of 0.
   */
  @Override
  public void factorise(Penalties penalties, Dense scratch) {
    Shape shape = prior.grid();
    double[][] terms = new double[shape.rank()][];
    for (int axis = 0; axis < terms.length; axis++) {
      double weight = prior.weight(axis);
      int n = shape.extent(axis);
      terms[axis] = new double[n];
      Arrays.setAll(
          terms[axis],
          k -> penalties.prior() * Math.pow(2 * weight * StrictMath.sin(Math.PI * k / n), 2));
    }
    double[] across = terms[terms.length - 1];
    double[] line = new double[across.length];
    Dense.blocksOf(gains)
        .get(0)
        .setOnHost(
            table ->
                scan.forEachRow(
                    (start, at, measured) -> {
                      double others = terms[0][at[0]] + (at.length == 2 ? terms[1][at[1]] : 0);
                      for (int k = 0; k < line.length; k++) {
                        double eigenvalue = others + across[k];
                        line[k] =
                            measured[k]
                                ? 2 / (1 + eigenvalue)
                                : eigenvalue > 0 ? 1 / eigenvalue : 0;
                      }
                      table.set(start, line);
                    }));
  }

  @Override
  public void start(Tensor x) {}

  @Override
  public void minimise(Tensor b, Tensor x) {
    fourier.apply(b, b);
    // This makes a measured frequency (b + k)/2, so its gain is doubled.
    PixelTerms.prox(FIT, 1, samples, b, b);
    b.multiply(b, gains);
    fourier.applyAdjoint(b, x);
  }

  @Override
  public double latestValue(Tensor x, Tensor scratch) {
    fourier.apply(x, scratch);
    return PixelTerms.value(FIT, samples, scratch);
  }

  @Override
  public double value(Tensor u) {
    return latestValue(u, u);
  }

  /** The dual point is the misfit, which is {@code 2(v − prox(v))} at {@code v = Fx}. */
  @Override
  public Dual dual(Tensor x, Tensor out) {
    fourier.apply(x, out);
    PixelTerms.reflect(new Reflection(0, 1, false, 2, false), FIT, samples, out, out, out);
    Dual y = new Dual(PixelTerms.conjugate(FIT, samples, 1, out), out.norm2());
    fourier.applyAdjoint(out, out);
    return y;
  }

  @Override
  public double curvature() {
    return scan.measuredShare();
  }
}
