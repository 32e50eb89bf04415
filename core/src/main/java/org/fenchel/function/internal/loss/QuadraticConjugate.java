package org.fenchel.function.internal.loss;

import java.util.Arrays;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/**
 * The conjugate of {@code f(x) = ½xᵀHx + ⟨q, x⟩ + c}. It is {@code ½(y − q)ᵀH⁺(y − q) − c} where
 * {@code y − q} is in the range of {@code H}, and +∞ elsewhere.
 */
final class QuadraticConjugate {
  private final Dense values;
  private final Dense vectors;
  private final Dense offset;
  private final Tensor offsetBlocks;
  private final Dense coordinates;
  private final Dense quotients;
  private final Tensor slope;
  private final double constant;
  private final double slack;

  /** Takes the positive eigenvalues of {@code H}, and their vectors as rows. */
  QuadraticConjugate(Oracle f, Space space, Dense values, Dense vectors, Site site) {
    this.values = values;
    this.vectors = vectors;
    this.offset = site.zeros((int) space.size());
    this.offsetBlocks = space.over(offset);
    this.coordinates = site.zeros(values.length());
    this.quotients = site.zeros(values.length());
    this.slope = site.zeros(space);
    this.constant = f.gradient(offsetBlocks, slope);
    this.slack = site.slack();
  }

  /** Returns the numerical rank: how many descending values exceed the rounding of the largest. */
  static int rank(Dense values, int side) {
    double[] all = values.toDoubleArray();
    double noise = 4 * side * values.precision().epsilon() * all[0];
    return (int) Arrays.stream(all).filter(value -> value > noise).count();
  }

  double value(Tensor y) {
    solve(y);
    Products.gemv(-1, vectors, true, coordinates, 1, offset);
    return offset.norm2() <= slack * (y.norm2() + slope.norm2())
        ? coordinates.dot(quotients) / 2 - constant
        : Double.POSITIVE_INFINITY;
  }

  /** Sets {@code out = H⁺(y − q)}. */
  void gradient(Tensor y, Tensor out) {
    solve(y);
    Products.gemv(1, vectors, true, quotients, 0, offset);
    out.assign(offsetBlocks);
  }

  private void solve(Tensor y) {
    offsetBlocks.combine(1, y, -1, slope);
    Products.gemv(1, vectors, false, offset, 0, coordinates);
    quotients.divide(coordinates, values);
  }
}
