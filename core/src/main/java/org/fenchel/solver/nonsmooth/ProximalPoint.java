package org.fenchel.solver.nonsmooth;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Regularised;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.ProximalGradient;
import org.fenchel.solver.internal.proximal.Splitting;

/**
 * The proximal point method, {@code x ← argmin F(z) + ‖z − x‖²/2γ} (Martinet, 1970), which is
 * within {@code ‖x₀ − x*‖²/2Σγ} of the optimum for any steps.
 *
 * <p>{@code F} is one term with a prox, or smooth terms, and may come with one constraint or other
 * term with a prox. Where a step has no closed form, an inner iteration takes it until its error is
 * a small fraction of the move (Rockafellar, 1976). By default {@code γ} grows as long as that
 * keeps a step to some hundred inner ones.
 */
public final class ProximalPoint extends Method {
  private static final double INNER_SHARE = 1e-3;
  private static final int MOST_INNER_STEPS = 1000;
  private static final int INNER_BUDGET = 100;
  private static final double LONGEST_STEP = 1e30;

  private final OptionalDouble gamma;

  /** Makes the method with its defaults. */
  public ProximalPoint() {
    this(OptionalDouble.empty());
  }

  private ProximalPoint(OptionalDouble gamma) {
    super("proximal-point");
    this.gamma = gamma;
  }

  /** Sets a constant {@code γ}. */
  public ProximalPoint step(double value) {
    return new ProximalPoint(OptionalDouble.of(Arguments.positive("The step gamma", value)));
  }

  @Override
  protected Run start(Setup setup) {
    CompositeProblem model = setup.model();
    List<Integer> rough = model.where(term -> !term.isSmooth());
    if (model.terms().size() == 1 && (model.term(0).whole().has(Trait.PROX) || !rough.isEmpty())) {
      setup.certificate().leaveFree(0);
      return new Exact(setup, setup.proximable(0).placedIn(setup.site()), gamma);
    }
    if (model.terms().size() == 2 && rough.size() == 2) {
      return new Alternating(setup, model.primary().orElse(0), gamma);
    }
    return new Descending(setup, Splitting.forward(setup, model.all()), gamma);
  }

  private abstract static class Outer extends Run {
    Outer(Setup setup) {
      super(setup);
    }

    @Override
    public final int stepsBetweenChecks(long stepsTaken) {
      return 1;
    }

    static boolean isSettled(Tensor z, Tensor other, Tensor x) {
      return !(z.squaredDistance(other) > INNER_SHARE * INNER_SHARE * z.squaredDistance(x));
    }
  }

  private static final class Exact extends Outer {
    private final Oracle f;
    private final double growth;
    private double gamma;

    Exact(Setup setup, Oracle f, OptionalDouble constant) {
      super(setup);
      this.f = f;
      this.gamma = constant.orElse(1);
      this.growth = constant.isPresent() ? 1 : 2;
    }

    @Override
    public void step() {
      f.prox(gamma, point(), point());
      gamma = Math.max(gamma, Math.min(growth * gamma, LONGEST_STEP));
    }
  }

  /**
   * The prox of a sum from the two proxes, by Dykstra's alternation (Bauschke and Combettes, 2008).
   */
  private static final class Alternating extends Outer {
    private final Oracle f;
    private final Oracle g;
    private final boolean adapts;
    private final Tensor u;
    private final Tensor v;
    private final Tensor y;
    private double gamma;

    Alternating(Setup setup, int last, OptionalDouble constant) {
      super(setup);
      this.f = setup.proximable(1 - last).placedIn(setup.site());
      this.g = setup.proximable(last).placedIn(setup.site());
      this.adapts = constant.isEmpty();
      this.gamma = constant.orElse(1);
      this.u = setup.zeros();
      this.v = setup.zeros();
      this.y = setup.zeros();
      setup.certificate().leaveFree(last);
      setup.certificate().attach(1 - last, true, y, 1);
    }

    @Override
    public void step() {
      Tensor x = point();
      int steps = 0;
      do {
        // v = prox_γg(x − γy),  u = prox_γf(v + γy),  y += (v − u)/γ
        v.combine(1, x, -gamma, y);
        g.prox(gamma, v, v);
        u.combine(1, v, gamma, y);
        f.prox(gamma, u, u);
        y.addScaledDifference(1 / gamma, v, u);
      } while (++steps < MOST_INNER_STEPS && !isSettled(v, u, x));
      x.assign(v);
      if (adapts && steps < INNER_BUDGET) {
        gamma = Math.min(2 * gamma, LONGEST_STEP);
      }
    }
  }

  /** The prox of smooth terms plus {@code g}, by forward-backward steps. */
  private static final class Descending extends Outer {
    private final ProximalGradient descent;
    private final double gamma;
    private final Tensor z;
    private final Tensor next;

    Descending(Setup setup, Splitting roles, OptionalDouble constant) {
      super(setup);
      Tensor x = setup.point();
      ProximalGradient.enter(roles.g().placedIn(setup.site()), x);
      Oracle f = roles.f(setup);
      this.gamma =
          constant.orElseGet(() -> INNER_BUDGET * ProximalGradient.secantStep(f, x, setup.site()));
      // The point is in the site already, so the placed term follows it as it moves.
      Oracle g =
          Regularised.of(roles.g(), new SquaredDistance(1 / gamma, x)).placedIn(setup.site());
      this.descent = new ProximalGradient(f, g, ProximalGradient.defaultStep(f), x, setup.site());
      this.z = setup.site().copy(x);
      this.next = setup.zeros();
    }

    @Override
    public void step() {
      // A step of t leaves z about γ/t times its length from the prox.
      double gain = 1 + gamma / descent.length();
      boolean settled = false;
      for (int steps = 0; steps < MOST_INNER_STEPS && !settled && descent.take(z, next); steps++) {
        settled =
            gain * Math.sqrt(next.squaredDistance(z))
                <= INNER_SHARE * Math.sqrt(next.squaredDistance(point()));
        z.assign(next);
      }
      point().assign(z);
    }
  }
}
