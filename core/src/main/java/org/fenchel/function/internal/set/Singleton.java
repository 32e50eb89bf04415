package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorEntries;

/** The set of one point. */
public final class Singleton extends Indicator {
  private final Tensor point;

  public Singleton(Tensor point) {
    super(
        "a point", true, Trait.with(Trait.of(ELEMENTWISE), point.normInfinity() == 0, HOMOGENEOUS));
    this.point = point;
  }

  public Tensor coordinates() {
    return point;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(point));
  }

  @Override
  void project(Tensor x, Tensor out) {
    out.assign(point);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return y.dot(point);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.combine(1, y, -sigma, point);
  }

  @Override
  public Oracle composedWith(Operator operator) {
    return operator.frameConstant() == 0 && OperatorEntries.areAtHand(operator)
        ? new AffineSet(this, operator)
        : super.composedWith(operator);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Singleton(site.place(point));
  }
}
