package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** {@code low ≤ xᵢ ≤ high}, where either bound may be infinite. */
public final class Box extends Indicator {
  private final double low;
  private final double high;
  private final Temporary part = new Temporary();

  public Box(double low, double high) {
    this(low, high, false);
  }

  /** Makes a box that may be known to be {@link Trait#WIDE}. */
  public Box(double low, double high, boolean wide) {
    super(
        low == 0 && Double.isInfinite(high) ? "the orthant" : "a box",
        Double.isFinite(low) && Double.isFinite(high),
        Trait.with(
            Trait.with(Trait.of(ELEMENTWISE), wide, Trait.WIDE),
            isConic(low) && isConic(high),
            HOMOGENEOUS));
    this.low = low;
    this.high = high;
  }

  static boolean isConic(double bound) {
    return bound == 0 || Double.isInfinite(bound);
  }

  /** Throws an {@link IllegalArgumentException} unless some number lies between the bounds. */
  public static void check(double low, double high) {
    if (!(low <= high && low < Double.POSITIVE_INFINITY && high > Double.NEGATIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "The box is empty: no number is at least "
              + Arguments.show(low)
              + " and at most "
              + Arguments.show(high)
              + ".");
    }
  }

  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  @Override
  void project(Tensor x, Tensor out) {
    ProximalMaps.clamp(x, low, high, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return side(high, 0, Double.POSITIVE_INFINITY, y) + side(low, Double.NEGATIVE_INFINITY, 0, y);
  }

  /**
   * Returns one bound's part of the support function: the bound times the sum of the elements whose
   * sign selects it.
   */
  private double side(double bound, double from, double to, Tensor y) {
    Tensor pointing = part.like(y);
    ProximalMaps.clamp(y, from, to, pointing);
    return Double.isFinite(bound)
        ? bound * pointing.sum()
        : inside(pointing.normInfinity(), y.normInfinity());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Box(low, high, has(Trait.WIDE));
  }
}
