package org.fenchel.operator.internal.transform;

import java.util.List;
import java.util.Objects;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Unitary;
import org.jspecify.annotations.Nullable;

/** The unitary Fourier transform of a complex array. */
public final class FourierOperator implements Unitary {
  private final Shape shape;
  private final @Nullable Fourier plan;

  public FourierOperator(Shape shape) {
    this(shape, null);
  }

  private FourierOperator(Shape shape, @Nullable Fourier plan) {
    this.shape = shape;
    this.plan = plan;
  }

  @Override
  public Space input() {
    return new Space(List.of(shape, shape));
  }

  /**
   * The transform of the parts swapped is the inverse with its parts swapped, which takes a scale.
   */
  @Override
  public void apply(Tensor x, Tensor out) {
    applyAdjoint(swapped(x), swapped(out));
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    Objects.requireNonNull(plan).inverse(y, 1 / Math.sqrt(shape.size()), out);
  }

  private static Tensor swapped(Tensor z) {
    return Tensor.ofBlocks(List.of(z.blocks().get(1), z.blocks().get(0)));
  }

  @Override
  public Operator placedIn(Site site) {
    return new FourierOperator(shape, Fourier.complex(shape, site.precision(), site.workspace()));
  }
}
