package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.HOMOGENEOUS;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code ⟨a, x⟩ ≤ b}. Its conjugate is {@code t·b} on the ray {@code y = t·a}, {@code t ≥ 0}. */
public final class HalfSpace extends Indicator {
  private final Tensor normal;
  private final double offset;
  private final double squaredLength;
  private final Temporary onRay = new Temporary();

  public HalfSpace(Tensor normal, double offset) {
    super("a half-space", false, Trait.with(Trait.of(), offset == 0, HOMOGENEOUS));
    this.normal = normal;
    this.offset = offset;
    this.squaredLength = normal.dot(normal);
  }

  public Tensor normal() {
    return normal;
  }

  public double offset() {
    return offset;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(normal));
  }

  @Override
  void project(Tensor x, Tensor out) {
    // Overshoots by a few units in the last place, so that rounding leaves the point inside.
    double past = 1 + 4 * x.precision().epsilon();
    out.combine(1, x, -past * excess(x, 1), normal);
  }

  private double excess(Tensor x, double scale) {
    return Math.max(0, x.dot(normal) - scale * offset) / squaredLength;
  }

  @Override
  public double conjugateValue(Tensor y) {
    double t = excess(y, 0);
    onRay.like(y).scale(t, normal);
    return t * offset + inside(Math.sqrt(y.squaredDistance(onRay.like(y))), y.norm2());
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.scale(excess(y, sigma), normal);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new HalfSpace(site.place(normal), offset);
  }
}
