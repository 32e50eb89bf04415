package org.fenchel.solver.internal.proximal;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/** The state of forward-backward splitting, of which projected gradient is the case with a set. */
public final class ProximalDescent extends Run {
  /**
   * The factor by which a backtracked step grows again. It costs one more trial every few
   * iterations.
   */
  private static final double GROWTH = 1.1;

  private final ProximalGradient descent;
  private final boolean convex;
  private final Tensor next;

  public ProximalDescent(Setup setup, Splitting roles, StepChoice step) {
    super(setup, Trait.NON_CONVEX);
    Oracle f = roles.f(setup);
    Oracle g = roles.g().placedIn(setup.site());
    this.convex = !g.has(Trait.NON_CONVEX);
    step.given()
        .ifPresent(
            t -> setup.stepBelow(t, (convex ? 2 : 1) / f.smoothness(), convex ? "2/L" : "1/L"));
    ProximalGradient.enter(g, setup.point());
    this.descent = new ProximalGradient(f, g, step.constantFor(f), setup.point(), setup.site());
    this.next = setup.zeros();
  }

  @Override
  public void step() {
    // x = prox_tg(x − t∇f(x))
    if (descent.take(point(), next)) {
      point().assign(next);
    }
    descent.grow(convex ? GROWTH : 1);
  }

  @Override
  public Measurement measure() {
    return setup
        .certificate()
        .measure(point(), convex ? OptionalDouble.empty() : OptionalDouble.of(descent.length()));
  }
}
