package org.fenchel.imaging.internal;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.transform.FourierOperator;

/**
 * {@code ½‖M(Fx − k)‖²} for a complex {@code x}. It is part of the linear step, of two transforms.
 */
final class KspaceFit implements FourierFit {
  private final Operator fourier;
  private final Tensor samples;
  private final Tensor mask;
  private final Tensor gains;
  private final double curvature;

  /**
   * Sets the term up, and overwrites a scratch array of the image's shape.
   *
   * @param samples {@code Mk}, in the transform's own order
   * @param measured 1 or 0, in that order
   */
  KspaceFit(Tensor samples, Dense measured, PeriodicTv prior, double rho, Dense scratch) {
    Site site = new Site(scratch.workspace(), scratch.precision());
    this.fourier = new FourierOperator(measured.shape()).placedIn(site);
    this.samples = samples;
    this.mask = Blocks.of(List.of(measured, measured));
    this.curvature = measured.sum() / measured.length();
    Dense eigenvalues = site.workspace().zeros(measured.shape(), site.precision());
    eigenvalues.setOnHost(table -> tabulate(prior, table));
    eigenvalues.combine(1, measured, rho, eigenvalues);
    Penalties.invert(eigenvalues, scratch);
    this.gains = Blocks.of(List.of(eigenvalues, eigenvalues));
  }

  /** The eigenvalues of {@code DᵀD} are sums of {@code 4sin²(πk/n)} over the axes. */
  private static void tabulate(PeriodicTv prior, Dense table) {
    Shape shape = prior.grid();
    double[][] terms = new double[shape.rank()][];
    for (int axis = 0; axis < terms.length; axis++) {
      double weight = prior.weight(axis);
      int n = shape.extent(axis);
      terms[axis] = new double[n];
      Arrays.setAll(terms[axis], k -> Math.pow(2 * weight * StrictMath.sin(Math.PI * k / n), 2));
    }
    double[] across = terms[terms.length - 1];
    double[] down = terms[terms.length - 2];
    double[] line = new double[across.length];
    for (int row = 0; row < shape.size() / line.length; row++) {
      double others =
          down[row % down.length] + (terms.length == 3 ? terms[0][row / down.length] : 0);
      for (int k = 0; k < line.length; k++) {
        line[k] = others + across[k];
      }
      table.set(row * line.length, line);
    }
  }

  @Override
  public void start(Tensor x) {}

  @Override
  public void minimise(Tensor b, Tensor x) {
    fourier.apply(b, b);
    b.combine(1, b, 1, samples);
    b.multiply(b, gains);
    fourier.applyAdjoint(b, x);
  }

  @Override
  public double latestValue(Tensor x, Tensor scratch) {
    misfit(x, scratch);
    return scratch.dot(scratch) / 2;
  }

  @Override
  public double value(Tensor u) {
    return latestValue(u, u);
  }

  @Override
  public Dual dual(Tensor x, Tensor out) {
    misfit(x, out);
    double squares = out.dot(out);
    Dual y = new Dual(squares / 2 + out.dot(samples), Math.sqrt(squares));
    fourier.applyAdjoint(out, out);
    return y;
  }

  private void misfit(Tensor x, Tensor out) {
    fourier.apply(x, out);
    out.multiply(out, mask);
    out.combine(1, out, -1, samples);
  }

  @Override
  public double curvature() {
    return curvature;
  }
}
