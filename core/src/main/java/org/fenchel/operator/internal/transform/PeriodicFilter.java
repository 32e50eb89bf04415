package org.fenchel.operator.internal.transform;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.NdIndex;

/**
 * A periodic convolution in a site, as a product of spectra.
 *
 * @param response the spectrum of the kernel
 * @param spectrum scratch space
 */
public record PeriodicFilter(Fourier plan, Tensor response, Tensor spectrum) {
  /** Transforms a kernel whose tap at {@code origin} is its centre. It overwrites the grid. */
  public static PeriodicFilter of(Dense kernel, int[] origin, Dense grid) {
    Fourier plan = Fourier.real(grid.shape(), grid.precision(), grid.workspace());
    PeriodicFilter filter = new PeriodicFilter(plan, plan.newSpectrum(), plan.newSpectrum());
    wrap(kernel, origin, grid);
    plan.forward(grid, filter.response);
    return filter;
  }

  /** Sets a grid to a kernel's impulse response, wrapped periodically. */
  public static void wrap(Dense kernel, int[] origin, Dense grid) {
    Shape shape = grid.shape();
    grid.setOnHost(
        impulse -> {
          impulse.fill(0);
          NdIndex.forEach(
              kernel.shape(),
              (tap, at) -> {
                int index =
                    NdIndex.index(
                        shape, axis -> Math.floorMod(at[axis] - origin[axis], shape.extent(axis)));
                impulse.set(index, impulse.get(index) + kernel.get(tap));
              });
        });
  }

  /**
   * Sets {@code out}, which may be {@code x}, to the convolution or its adjoint, block by block.
   */
  public void apply(Tensor x, boolean adjoint, Tensor out) {
    for (int i = 0; i < x.blocks().size(); i++) {
      Tensor block = x.blocks().get(i);
      plan.forward(block, spectrum);
      Fourier.multiply(spectrum, response, adjoint, spectrum);
      plan.inverse(spectrum, 1.0 / (double) block.size(), out.blocks().get(i));
    }
  }
}
