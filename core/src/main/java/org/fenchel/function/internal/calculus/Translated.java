package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.HOMOGENEOUS;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code x ↦ f(x − c)}. Its conjugate is {@code f*(y) + ⟨c, y⟩}. */
public final class Translated extends Derived {
  private final Tensor offset;
  private final Temporary moved = new Temporary();
  private final Temporary nearest = new Temporary();

  public Translated(Oracle f, Tensor offset) {
    super(f + ", shifted", Trait.except(f, HOMOGENEOUS), f);
    this.offset = offset;
  }

  public Tensor offset() {
    return offset;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(offset));
  }

  private Tensor moved(Tensor x) {
    moved.like(x).combine(1, x, -1, offset);
    return moved.like(x);
  }

  @Override
  public double value(Tensor x) {
    // The subtraction rounds at the size of x, which may dwarf the domain.
    return f.valueNear(moved(x), x::norm2, nearest);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    return f.gradient(moved(x), out);
  }

  @Override
  public double cancellation(Tensor x) {
    return f.cancellation(moved(x));
  }

  @Override
  public void hessianAt(Tensor x) {
    f.hessianAt(moved(x));
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    f.prox(gamma, moved(x), out);
    out.combine(1, out, 1, offset);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.combine(1, y, -sigma, offset);
    f.conjugateProx(sigma, out, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return f.conjugateValue(y) + y.dot(offset);
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    f.conjugateGradient(y, out);
    out.combine(1, out, 1, offset);
  }

  @Override
  public double feasibleScale(Tensor y) {
    return f.feasibleScale(y);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Translated(f.placedIn(site), site.place(offset));
  }
}
