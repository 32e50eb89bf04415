package org.fenchel.kernel.internal;

import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.backend.MapKernels;

/**
 * Functions of single elements, with their shapes checked. The output may be an operand, and NaN in
 * gives NaN out.
 */
public final class Elementwise {
  private Elementwise() {}

  /** Sets {@code out = a·x + b}. */
  public static void affine(double a, Tensor x, double b, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).affine(a, xs.get(i), b, block);
    }
  }

  /** Sets {@code out = min(x, y)}. Either may be infinite. */
  public static void minimum(Tensor x, Tensor y, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    List<Dense> ys = Blocks.matching(out, y);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).minimum(xs.get(i), ys.get(i), block);
    }
  }

  /** Sets {@code out = max(x, y)}. Either may be infinite. */
  public static void maximum(Tensor x, Tensor y, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    List<Dense> ys = Blocks.matching(out, y);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).maximum(xs.get(i), ys.get(i), block);
    }
  }

  /** Sets {@code out} to −1, 0 or 1. */
  public static void sign(Tensor x, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).sign(xs.get(i), block);
    }
  }

  /** Sets {@code out = √x}. */
  public static void sqrt(Tensor x, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).sqrt(xs.get(i), block);
    }
  }

  /** Sets {@code out = log x}, which is −∞ at 0 and NaN below. */
  public static void log(Tensor x, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).log(xs.get(i), block);
    }
  }

  /** Sets {@code out = x·log y}, and 0 where {@code x = 0} unless {@code y} is NaN. */
  public static void xlogy(Tensor x, Tensor y, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    List<Dense> ys = Blocks.matching(out, y);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).xlogy(xs.get(i), ys.get(i), block);
    }
  }

  /** Sets {@code out = x} where {@code |x| > t}, and 0 elsewhere. */
  public static void hardThreshold(Tensor x, double t, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).hardThreshold(xs.get(i), t, block);
    }
  }

  /** Sets {@code out = log(1 + eˣ)}, with a small relative error until it underflows. */
  public static void softplus(Tensor x, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).softplus(xs.get(i), block);
    }
  }

  /** Sets {@code out = 1/(1 + e⁻ˣ)}, with a small relative error until it underflows. */
  public static void sigmoid(Tensor x, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).sigmoid(xs.get(i), block);
    }
  }

  /**
   * Sets {@code out} to the prox of {@code γ·softplus}: the u with {@code u + γ·sigmoid(u) = x}.
   */
  public static void softplusProx(double gamma, Tensor x, Tensor out) {
    if (!(gamma >= 0 && Double.isFinite(gamma))) {
      throw new IllegalArgumentException(
          "The step must be finite and at least 0, not " + gamma + ".");
    }
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).softplusProx(gamma, xs.get(i), block);
    }
  }

  /** Returns the largest element: −∞ if there is none, and NaN if any is. */
  public static double max(Tensor x) {
    double largest = Double.NEGATIVE_INFINITY;
    for (Dense block : Dense.blocksOf(x)) {
      largest = Math.max(largest, kernels(block).max(block));
    }
    return largest;
  }

  private static MapKernels kernels(Dense array) {
    return array.workspace().kernels().maps(array.precision());
  }
}
