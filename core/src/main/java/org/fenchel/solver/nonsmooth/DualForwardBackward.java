package org.fenchel.solver.nonsmooth;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.Momentum;
import org.fenchel.solver.internal.proximal.Splitting;
import org.fenchel.solver.internal.proximal.StackedTerms;

/**
 * Forward-backward splitting on the dual of {@code min g(x) + Σ hⱼ(Kⱼx)}, for a strongly convex
 * {@code g} (Combettes, Dũng and Vũ, 2010). On total variation it is Chambolle's dual projection.
 *
 * <p>The dual's smooth part has {@code L = ‖K‖²/μ}, and the default step is {@code 1/L}. The
 * accelerated form is FISTA with restarts on the dual (Beck and Teboulle, 2014).
 */
public final class DualForwardBackward extends Method {
  private final OptionalDouble step;
  private final boolean accelerated;

  /** Makes the plain method. */
  public DualForwardBackward() {
    this(OptionalDouble.empty(), false);
  }

  private DualForwardBackward(OptionalDouble step, boolean accelerated) {
    super(accelerated ? "dual-fista" : "dual-forward-backward");
    this.step = step;
    this.accelerated = accelerated;
  }

  /** Sets the step, which is below {@code 2/L}, or at most {@code 1/L} with acceleration. */
  public DualForwardBackward step(double sigma) {
    return new DualForwardBackward(
        OptionalDouble.of(Arguments.positive("The step", sigma)), accelerated);
  }

  /** Adds momentum. */
  public DualForwardBackward accelerated() {
    return new DualForwardBackward(step, true);
  }

  @Override
  protected Run start(Setup setup) {
    Splitting roles = Splitting.primalDual(setup, false);
    Oracle g = roles.g().placedIn(setup.site());
    if (!g.has(Trait.CONJUGATE_GRADIENT) || g.strongConvexity() == 0) {
      throw setup.refusal(
          "it needs a strongly convex term of the variable itself, such as squaredL2");
    }
    StackedTerms h = StackedTerms.apart(setup, roles.dual(), step.isEmpty());
    double safe = g.strongConvexity() / Math.pow(h.norm(), 2);
    double sigma = step.orElse(safe);
    if (accelerated) {
      setup.stepAtMost(sigma, safe, "μ/‖K‖²");
    } else {
      setup.stepBelow(sigma, 2 * safe, "2μ/‖K‖²");
    }
    return new State(setup, g, h, sigma, accelerated);
  }

  private static final class State extends Run {
    private final Oracle g;
    private final StackedTerms h;
    private final double sigma;
    private final boolean accelerated;
    private final Momentum momentum = new Momentum();
    private final Tensor y;
    private final Tensor ahead;
    private final Tensor next;
    private final Tensor kTy;

    State(Setup setup, Oracle g, StackedTerms h, double sigma, boolean accelerated) {
      super(setup);
      this.g = g;
      this.h = h;
      this.sigma = sigma;
      this.accelerated = accelerated;
      this.y = h.dual();
      this.ahead = accelerated ? setup.site().copy(y) : y;
      this.next = setup.site().zerosLike(y);
      this.kTy = setup.zeros();
    }

    @Override
    public void step() {
      // y⁺ = prox_σh*(ȳ + σK·x(ȳ))
      h.operator().apply(primal(ahead), next);
      next.combine(1, ahead, sigma, next);
      h.conjugateProx(sigma, next);
      if (accelerated) {
        if (Momentum.overshot(y, ahead, next)) {
          momentum.restart();
        }
        double beta = momentum.next();
        ahead.combine(1 + beta, next, -beta, y);
      }
      y.assign(next);
    }

    /** Returns {@code x(y) = ∇g*(−Kᵀy)}. */
    private Tensor primal(Tensor dual) {
      h.operator().applyAdjoint(dual, kTy);
      kTy.scale(-1, kTy);
      g.conjugateGradient(kTy, point());
      return point();
    }

    @Override
    public Measurement measure() {
      return setup.certificate().measure(primal(y));
    }
  }
}
