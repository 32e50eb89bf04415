package org.fenchel.function.internal.loss;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Temporary;

/** The positive root of {@code u² − au − c = 0}, which is the prox of a logarithm. */
final class PositiveRoot {
  private final Temporary magnitude = new Temporary();
  private final Temporary root = new Temporary();

  /** Overwrites {@code a} with the root, for {@code c ≥ 0}. */
  void solve(Tensor a, Tensor c) {
    // max(a, 0) + 2c / (√(a² + 4c) + |a|), since (a + √(a² + 4c))/2 cancels for negative a
    Tensor s = root.like(a);
    Tensor absolute = magnitude.like(a);
    s.multiply(a, a);
    Elementwise.sqrt(s, absolute);
    s.combine(1, s, 4, c);
    Elementwise.sqrt(s, s);
    s.combine(1, s, 1, absolute);
    ProximalMaps.clamp(s, tiny(a), Double.POSITIVE_INFINITY, s);
    s.divide(c, s);
    ProximalMaps.clamp(a, 0, Double.POSITIVE_INFINITY, a);
    a.combine(1, a, 2, s);
  }

  /** Returns the least normal number of a tensor's precision, which makes 0/0 come out as 0. */
  static double tiny(Tensor x) {
    return x.precision() == Precision.F32 ? Float.MIN_NORMAL : Double.MIN_NORMAL;
  }
}
