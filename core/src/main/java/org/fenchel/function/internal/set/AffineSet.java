package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Composed;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorEntries;
import org.fenchel.operator.internal.RowSpace;

/** The solutions of {@code Ax = b}, for a matrix that can be factorised. */
public final class AffineSet extends Composed {
  private final Lazy<RowSpace> rows;
  private final Lazy<Placed> placed = new Lazy<>(this::place);

  /** The equations as {@code Q(x − x₀) = 0} with orthonormal rows, and room to apply them. */
  private record Placed(Dense q, Tensor nearest, Dense flat, Tensor blocks, Dense coordinates) {}

  AffineSet(Singleton b, Operator a) {
    this(
        b,
        a,
        new Lazy<>(
            () ->
                Site.onHost(
                    Precision.F64,
                    site ->
                        RowSpace.of(
                            OperatorEntries.of(a.placedIn(site), site),
                            b.coordinates().toDoubleArray(),
                            false))));
  }

  private AffineSet(Oracle b, Operator a, Lazy<RowSpace> rows) {
    super(
        "an affine set",
        Trait.with(
            Trait.of(INDICATOR, NON_NEGATIVE, PROX, CONJUGATE), b.has(HOMOGENEOUS), HOMOGENEOUS),
        b,
        a);
    this.rows = rows;
  }

  /** Returns the factorised equations. */
  public RowSpace rows() {
    return rows.get();
  }

  private Placed place() {
    if (!rows().isConsistent()) {
      throw new IllegalArgumentException(
          "The affine set is empty: its equations contradict each other.");
    }
    Space space = operator().input();
    Dense flat = site().zeros((int) space.size());
    return new Placed(
        site().hold(rows().basis()),
        space.over(Dense.of(site().place(rows().nearest()))),
        flat,
        space.over(flat),
        site().zeros(rows().basis().rows()));
  }

  /** Returns the part of {@code v} in the null space: {@code v − QᵀQv}. */
  private Tensor freePart(Tensor v) {
    Placed here = placed.get();
    here.blocks().assign(v);
    if (here.q().rows() == here.q().columns()) {
      here.flat().fill(0);
    } else if (here.q().rows() > 0) {
      Products.gemv(1, here.q(), false, here.flat(), 0, here.coordinates());
      Products.gemv(-1, here.q(), true, here.coordinates(), 1, here.flat());
    }
    return here.blocks();
  }

  @Override
  public double value(Tensor x) {
    if (!rows().isConsistent()) {
      return Double.POSITIVE_INFINITY;
    }
    Tensor projection = freePart(x);
    projection.combine(1, projection, 1, placed.get().nearest());
    return inside(Math.sqrt(x.squaredDistance(projection)), x.norm2());
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    out.combine(1, freePart(x), 1, placed.get().nearest());
  }

  @Override
  public double conjugateValue(Tensor y) {
    return y.dot(placed.get().nearest()) + inside(freePart(y).norm2(), y.norm2());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new AffineSet(function().placedIn(site), operator().placedIn(site), rows);
  }
}
