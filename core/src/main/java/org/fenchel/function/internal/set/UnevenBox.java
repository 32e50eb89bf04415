package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code lowᵢ ≤ xᵢ ≤ highᵢ}, where any bound may be infinite. */
public final class UnevenBox extends Indicator {
  private final Side low;
  private final Side high;
  private final boolean bounded;
  private final boolean conic;
  private final Temporary part = new Temporary();

  /**
   * One side's bounds.
   *
   * @param finite the bounds, with 0 for an infinite one
   * @param open 1 where the bound is infinite, and 0 elsewhere
   */
  private record Side(Tensor bounds, Tensor finite, Tensor open) {
    static Side of(Tensor bounds) {
      return new Side(
          bounds,
          map(bounds, bound -> Double.isFinite(bound) ? bound : 0),
          map(bounds, bound -> Double.isFinite(bound) ? 0 : 1));
    }

    private static Tensor map(Tensor bounds, DoubleUnaryOperator function) {
      return Blocks.map(
          bounds,
          block ->
              Dense.wrap(
                  Arrays.stream(block.toDoubleArray()).map(function).toArray(), block.shape()));
    }

    Side placedIn(Site site) {
      return new Side(site.place(bounds), site.place(finite), site.place(open));
    }
  }

  private UnevenBox(Side low, Side high, boolean bounded, boolean conic) {
    super("a box", bounded, Trait.with(Trait.of(ELEMENTWISE), conic, HOMOGENEOUS));
    this.low = low;
    this.high = high;
    this.bounded = bounded;
    this.conic = conic;
  }

  public static Oracle of(Tensor low, Tensor high) {
    Space.of(low).matching("a box's lower bounds are", Space.of(high), "its upper bounds are");
    Arguments.positive("The number of bounds", (double) low.size());
    double[] lows = low.toDoubleArray();
    double[] highs = high.toDoubleArray();
    boolean bounded = true;
    boolean conic = true;
    for (int i = 0; i < lows.length; i++) {
      Box.check(lows[i], highs[i]);
      bounded &= Double.isFinite(lows[i]) && Double.isFinite(highs[i]);
      conic &= Box.isConic(lows[i]) && Box.isConic(highs[i]);
    }
    return new UnevenBox(Side.of(low), Side.of(high), bounded, conic);
  }

  public Tensor low() {
    return low.bounds();
  }

  public Tensor high() {
    return high.bounds();
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(low()));
  }

  @Override
  void project(Tensor x, Tensor out) {
    Elementwise.maximum(x, low(), out);
    Elementwise.minimum(out, high(), out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return side(high, 0, Double.POSITIVE_INFINITY, y) + side(low, Double.NEGATIVE_INFINITY, 0, y);
  }

  /**
   * Returns one side's part of the support function: each bound times its element, where the
   * element's sign selects that bound.
   */
  private double side(Side side, double from, double to, Tensor y) {
    Tensor pointing = part.like(y);
    ProximalMaps.clamp(y, from, to, pointing);
    return pointing.dot(side.finite()) + inside(Math.abs(pointing.dot(side.open())), y.norm1());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new UnevenBox(low.placedIn(site), high.placedIn(site), bounded, conic);
  }
}
