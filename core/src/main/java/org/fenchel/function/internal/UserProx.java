package org.fenchel.function.internal;

import static org.fenchel.function.internal.Trait.PROX;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.fenchel.function.Custom;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** The user's own function, given by lambdas for its value and its proximal map. */
public final class UserProx extends Oracle {
  private final Space space;
  private final ToDoubleFunction<double[]> value;
  private final Custom.Prox prox;
  private final HostArray point = new HostArray();
  private final HostArray image = new HostArray();
  private final Temporary result = new Temporary();

  public UserProx(Space space, ToDoubleFunction<double[]> value, Custom.Prox prox) {
    super("your function", Trait.of(PROX, Trait.ON_HOST));
    this.space = space;
    this.value = value;
    this.prox = prox;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(space);
  }

  @Override
  public double value(Tensor x) {
    return value.applyAsDouble(point.read(x));
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // The lambda is promised two distinct arrays, and out may be x.
    Tensor p = result.like(x);
    prox.apply(gamma, point.read(x), image.blank(p));
    image.commit(p);
    out.assign(p);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new UserProx(space, value, prox);
  }
}
