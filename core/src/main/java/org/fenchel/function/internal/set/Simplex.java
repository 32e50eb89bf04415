package org.fenchel.function.internal.set;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;

/** {@code x ≥ 0, Σxᵢ = total}. Its conjugate is {@code total·max yᵢ}. */
public final class Simplex extends Indicator {
  private final double total;
  private final SimplexProjection projection = new SimplexProjection();

  public Simplex(double total) {
    super("a simplex", true, Trait.of());
    this.total = total;
  }

  public double total() {
    return total;
  }

  @Override
  void project(Tensor x, Tensor out) {
    projection.project(total, x, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return total * Elementwise.max(y);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Simplex(total);
  }
}
