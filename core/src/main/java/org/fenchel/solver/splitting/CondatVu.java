package org.fenchel.solver.splitting;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.fenchel.solver.internal.proximal.PrimalWeight;
import org.fenchel.solver.internal.proximal.ProximalGradient;
import org.fenchel.solver.internal.proximal.Splitting;
import org.fenchel.solver.internal.proximal.StackedTerms;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual method of Condat (2013) and Vũ (2013) for {@code min f(x) + g(x) + Σ hⱼ(Kⱼx)},
 * which takes the smooth {@code f} by its gradient.
 *
 * <p>It converges for {@code 1/τ > L/2 + σ‖K‖²}. If {@code L} is not known, the default steps use
 * the largest curvature met so far.
 */
public final class CondatVu extends Method {
  /** The fraction of {@code L} that the primal step allows for, a little over the half it must. */
  private static final double CURVATURE = 0.55;

  private final Optional<PrimalDual.Steps> steps;

  /** Makes the method with its defaults. */
  public CondatVu() {
    this(Optional.empty());
  }

  private CondatVu(Optional<PrimalDual.Steps> steps) {
    super("condat-vu");
    this.steps = steps;
  }

  /** Sets the primal and the dual step. */
  public CondatVu steps(double tau, double sigma) {
    return new CondatVu(
        Optional.of(
            new PrimalDual.Steps(
                Arguments.positive("The step tau", tau),
                Arguments.positive("The step sigma", sigma))));
  }

  @Override
  protected Run start(Setup setup) {
    return new State(setup, Splitting.primalDual(setup, true), steps);
  }

  private static final class State extends Run {
    private final Oracle f;
    private final Oracle g;
    private final StackedTerms h;
    private final Tensor x;
    private final Tensor y;
    private final Tensor gradient;
    private final Tensor next;
    private final Tensor ascent;
    private final @Nullable PrimalWeight balance;
    private final @Nullable LipschitzEstimate curvature;
    private double lipschitz;
    private double tau;
    private double sigma;

    State(Setup setup, Splitting roles, Optional<PrimalDual.Steps> steps) {
      super(setup);
      this.f = roles.f(setup);
      this.g = roles.g().placedIn(setup.site());
      this.h = StackedTerms.apart(setup, roles.dual(), steps.isEmpty());
      this.x = setup.point();
      ProximalGradient.enter(g, x);
      this.y = h.dual();
      this.gradient = setup.zeros();
      this.next = setup.zeros();
      this.ascent = setup.site().zerosLike(y);
      this.lipschitz = f.smoothness();
      this.balance = steps.isEmpty() ? new PrimalWeight(setup, x, y, h.norm()) : null;
      this.curvature =
          steps.isEmpty() && Double.isInfinite(lipschitz) ? new LipschitzEstimate(f, setup) : null;
      if (steps.isPresent()) {
        tau = steps.get().tau();
        sigma = steps.get().sigma();
        double known = Double.isFinite(lipschitz) ? lipschitz : 0;
        setup.stepBelow(tau, 1 / (known / 2 + sigma * h.norm() * h.norm()), "τ = 1/(L/2 + σ‖K‖²)");
      }
    }

    @Override
    public void step() {
      f.gradient(x, gradient);
      adapt();
      // x⁺ = prox_τg(x − τ(∇f(x) + Kᵀy))
      h.operator().applyAdjoint(y, next);
      gradient.combine(1, gradient, 1, next);
      next.combine(1, x, -tau, gradient);
      g.prox(tau, next, next);
      // y = prox_σh*(y + σK(2x⁺ − x))
      x.combine(2, next, -1, x);
      h.operator().apply(x, ascent);
      y.combine(1, y, sigma, ascent);
      h.conjugateProx(sigma, y);
      x.assign(next);
    }

    private void adapt() {
      if (curvature != null) {
        lipschitz = curvature.bound(x, gradient);
      }
      if (balance != null) {
        balance.update();
        sigma = 1 / (balance.ratio() * h.norm() * h.norm());
        tau = 1 / (CURVATURE * lipschitz + 1 / balance.ratio());
      }
    }

    @Override
    public OptionalDouble balance() {
      return balance == null ? OptionalDouble.empty() : OptionalDouble.of(balance.ratio());
    }
  }
}
