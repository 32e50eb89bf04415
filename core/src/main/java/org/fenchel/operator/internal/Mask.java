package org.fenchel.operator.internal;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.backend.HostStorage;

/** The kept elements of an array, as a vector. */
public final class Mask implements Operator {
  private final Shape shape;
  private final Shape flat;
  private final int[] positions;
  private final Indices indices;

  public Mask(Shape shape, int[] positions) {
    this(shape, positions, new Indices(new HostStorage(positions), 0, positions.length));
  }

  private Mask(Shape shape, int[] positions, Indices indices) {
    this.shape = shape;
    this.flat = Shape.of(shape.size());
    this.positions = positions;
    this.indices = indices;
  }

  /** Returns a host array with these values at the kept elements, and NaN elsewhere. */
  public Dense withHoles(Dense values) {
    Dense kept = values.toHost();
    Dense whole = Dense.onHost(shape, values.precision());
    whole.fill(Double.NaN);
    for (int k = 0; k < positions.length; k++) {
      whole.set(positions[k], kept.get(k));
    }
    return whole;
  }

  @Override
  public Space input() {
    return Space.of(shape);
  }

  @Override
  public Space output() {
    return Space.vector(positions.length);
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    RowProducts.gather(Dense.of(x).reshape(flat), indices, Dense.of(out));
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    out.fill(0);
    RowProducts.scatter(Dense.of(y), indices, Dense.of(out).reshape(flat));
  }

  @Override
  public double normBound() {
    return 1;
  }

  @Override
  public double frameConstant() {
    return 1;
  }

  @Override
  public Operator placedIn(Site site) {
    return new Mask(shape, positions, site.workspace().place(positions));
  }
}
