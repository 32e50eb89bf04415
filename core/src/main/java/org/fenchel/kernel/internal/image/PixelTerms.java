package org.fenchel.kernel.internal.image;

import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;

/** The kernels of a data term on tensors of several channels, with their shapes checked. */
public final class PixelTerms {
  private PixelTerms() {}

  /** See {@link ImageKernels#prox}. */
  public static void prox(PixelFit fit, double step, Tensor data, Tensor x, Tensor out) {
    List<Dense> fs = Blocks.matching(out, data);
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).prox(fit, step, fs.get(i), xs.get(i), block);
    }
  }

  /** See {@link ImageKernels#value}. */
  public static double value(PixelFit fit, Tensor data, Tensor x) {
    List<Dense> fs = Blocks.matching(x, data);
    double sum = 0;
    for (int i = 0; i < fs.size(); i++) {
      Dense block = Dense.blocksOf(x).get(i);
      sum += kernels(block).value(fit, fs.get(i), block);
    }
    return sum;
  }

  /** See {@link ImageKernels#conjugate}. */
  public static double conjugate(PixelFit fit, Tensor data, double scale, Tensor y) {
    List<Dense> fs = Blocks.matching(y, data);
    double sum = 0;
    for (int i = 0; i < fs.size(); i++) {
      Dense block = Dense.blocksOf(y).get(i);
      sum += kernels(block).conjugate(fit, fs.get(i), scale, block);
    }
    return sum;
  }

  /** See {@link ImageKernels#reflect}. */
  public static void reflect(
      Reflection pass, PixelFit fit, Tensor data, Tensor kx, Tensor state, Tensor out) {
    List<Dense> fs = Blocks.matching(out, data);
    List<Dense> xs = Blocks.matching(out, kx);
    List<Dense> states = Blocks.matching(out, state);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).reflect(pass, fit, fs.get(i), xs.get(i), states.get(i), block);
    }
  }

  /** Returns the least and the largest pixel that is not missing. It reads them on the host. */
  public static double[] range(Tensor data) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Dense block : Dense.blocksOf(data)) {
      Dense plane = block.toHost();
      for (int i = 0, n = plane.length(); i < n; i++) {
        double pixel = plane.get(i);
        low = pixel < low ? pixel : low;
        high = pixel > high ? pixel : high;
      }
    }
    return new double[] {low, high};
  }

  /** Returns the image kernels of the back end that holds a tensor. */
  public static ImageKernels kernels(Tensor array) {
    return Dense.blocksOf(array).get(0).workspace().kernels().images(array.precision());
  }
}
