package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.HOMOGENEOUS;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** {@code ‖v‖ ≤ t} for {@code x = (t, v)}. Its polar is its mirror image, {@code ‖v‖ ≤ −t}. */
public final class SecondOrderCone extends Indicator {
  private static final Shape ONE = Shape.of(1);

  private final Temporary mirrored = new Temporary();

  public SecondOrderCone() {
    super("the second-order cone", false, Trait.of(HOMOGENEOUS));
  }

  @Override
  void project(Tensor x, Tensor out) {
    out.assign(x);
    Dense first = Dense.blocksOf(out).get(0).view(0, ONE);
    double t = first.sum();
    first.fill(0);
    double length = out.norm2();
    if (length <= t) {
      first.fill(t);
    } else if (length <= -t) {
      out.fill(0);
    } else {
      out.scale((t + length) / (2 * length), out);
      first.fill((t + length) / 2);
    }
  }

  @Override
  public double conjugateValue(Tensor y) {
    mirrored.like(y).scale(-1, y);
    return value(mirrored.like(y));
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.scale(-1, y);
    project(out, out);
    out.scale(-1, out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new SecondOrderCone();
  }
}
