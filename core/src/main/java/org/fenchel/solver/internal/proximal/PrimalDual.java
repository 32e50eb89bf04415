package org.fenchel.solver.internal.proximal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.certificate.Certificate;
import org.fenchel.solver.internal.certificate.ProblemScales;
import org.jspecify.annotations.Nullable;

/**
 * The state of the method of Chambolle and Pock (2011) for {@code min g(x) + h(Kx)}: their
 * Algorithm 1, or with a strongly convex {@code g} the accelerated Algorithm 2.
 *
 * <p>The primal step comes first, so the extrapolated point need not outlive an iteration.
 */
public final class PrimalDual extends Run {
  public static final String NAME = "chambolle-pock";

  private static final int BATCH = 50;

  /** A prox this many times 1/μ long lands on the function's minimum. */
  private static final double FAR = 1e15;

  /** The fused sweep updates this many pixels in some tenths of a second. */
  private static final long UPDATES_AT_ONCE = 1 << 28;

  private final Oracle g;
  private final StackedTerms h;
  private final Tensor x;
  private final Tensor y;
  private final double mu;
  private final StepSizes stepSizes;
  private final @Nullable PrimalWeight primalWeight;
  private final @Nullable FusedTotalVariation fused;
  private final Temporary next = new Temporary();
  private final Temporary ascent = new Temporary();
  private final double[] taus = new double[BATCH];
  private final double[] thetas = new double[BATCH];
  private final double[] sigmas = new double[BATCH];
  private double tau;
  private double theta;
  private double sigma;
  private double gap = Double.POSITIVE_INFINITY;

  /** A primal and a dual step. */
  public record Steps(double tau, double sigma) {}

  /**
   * Without given steps, the accelerated form starts at {@code τ = 1/μ}, and at the minimum of
   * {@code g} unless there is a starting point. The plain form adapts its steps.
   */
  public PrimalDual(Setup setup, Optional<Steps> steps, boolean accelerated) {
    this(setup, steps, accelerated, StepSizes.TEXTBOOK, OptionalDouble.empty());
  }

  private PrimalDual(
      Setup setup,
      Optional<Steps> steps,
      boolean accelerated,
      StepSizes stepSizes,
      OptionalDouble magnitude) {
    super(setup);
    this.stepSizes = stepSizes;
    Splitting roles = Splitting.primalDual(setup, false);
    this.g = roles.g().placedIn(setup.site());
    this.h = StackedTerms.apart(setup, roles.dual(), steps.isEmpty());
    this.x = setup.point();
    this.y = h.dual();
    this.mu = accelerated ? g.strongConvexity() : 0;
    if (accelerated && mu == 0) {
      throw setup.refusal("acceleration needs a strongly convex term of the variable itself");
    }
    if (accelerated
        && steps.isEmpty()
        && setup.model().start().isEmpty()
        && stepSizes.equals(StepSizes.TEXTBOOK)) {
      // The shrinking steps would need ever longer to travel to data on an offset.
      g.prox(FAR / mu, x, x);
    }
    this.primalWeight =
        steps.isEmpty() && !accelerated ? new PrimalWeight(setup, x, y, h.norm()) : null;
    takeStep(steps.map(Steps::tau).orElse(accelerated ? 1 / mu : setup.balance()));
    if (steps.isPresent()) {
      setup.stepAtMost(steps.get().sigma(), sigma, "σ = 1/τ‖K‖²");
      sigma = steps.get().sigma();
    }
    this.fused =
        primalWeight == null
            ? FusedTotalVariation.find(setup, roles, x, y, magnitude).orElse(null)
            : null;
  }

  /**
   * Starts at {@code x} to denoise with total variation, given the largest pixel if it is known.
   */
  public static PrimalDual denoising(
      List<Term> terms, Tensor x, Site site, double tolerance, OptionalDouble magnitude) {
    CompositeProblem model = new CompositeProblem(Space.of(x), terms, List.of(), Optional.empty());
    Certificate certificate = new Certificate(model, site, ProblemScales.of(tolerance), false);
    certificate.expectDoublePrecision();
    return new PrimalDual(
        new Setup(model, site, NAME, x, certificate),
        Optional.empty(),
        true,
        StepSizes.denoising(tolerance),
        magnitude);
  }

  private void takeStep(double primal) {
    tau = primal;
    sigma = stepSizes.stepProduct() / (tau * h.norm() * h.norm());
  }

  /** Returns the dual variable. */
  public Tensor dual() {
    return y;
  }

  @Override
  public void step() {
    Tensor ahead = next.like(x);
    // x⁺ = prox_τg(x − τKᵀy)
    h.operator().applyAdjoint(y, ahead);
    ahead.combine(1, x, -tau, ahead);
    g.prox(tau, ahead, ahead);
    accelerate();
    // y = prox_σh*(y + σK(x⁺ + θ(x⁺ − x)))
    x.combine(1 + theta, ahead, -theta, x);
    h.operator().apply(x, ascent.like(y));
    y.combine(1, y, sigma, ascent.like(y));
    h.conjugateProx(sigma, y);
    x.assign(ahead);
    if (primalWeight != null && primalWeight.update()) {
      takeStep(primalWeight.ratio());
    }
  }

  private void accelerate() {
    double shrink = 1 / Math.sqrt(1 + 2 * stepSizes.acceleration() * mu * tau);
    theta = stepSizes.extrapolation() * shrink;
    tau *= shrink;
    sigma /= shrink;
  }

  @Override
  public void advance(int steps) {
    if (fused == null) {
      super.advance(steps);
      return;
    }
    for (int done = 0; done < steps; done += BATCH) {
      int count = Math.min(BATCH, steps - done);
      for (int k = 0; k < count; k++) {
        taus[k] = tau;
        accelerate();
        thetas[k] = theta;
        sigmas[k] = sigma;
      }
      fused.sweep().advance(count, taus, thetas, sigmas);
    }
  }

  /**
   * Returns the dual objective after a measurement. Unlike the bound it has no allowance for
   * rounding, which differs between the fused kernel and the primitives.
   */
  public double dualObjective() {
    return fused == null
        ? setup.certificate().dualObjective()
        : fused.dualObjective(fused.sweep().measure());
  }

  @Override
  public int stepsAtOnce() {
    return fused == null ? 1 : (int) Math.max(1, Math.min(BATCH, UPDATES_AT_ONCE / x.size()));
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return stepSizes.stepsBetweenChecks(stepsTaken, gap);
  }

  @Override
  public Measurement measure() {
    Measurement measurement =
        fused == null || setup.certificate().alwaysHasResidual()
            ? super.measure()
            : fused.measure(setup.certificate().scales());
    gap = measurement.gap().orElse(Double.POSITIVE_INFINITY);
    return measurement;
  }

  /** Steps on a large image are costly, so this does not wait for the driver's next look. */
  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return StallRule.PLATEAU.check(history);
  }

  @Override
  public OptionalDouble balance() {
    return primalWeight == null ? OptionalDouble.empty() : OptionalDouble.of(primalWeight.ratio());
  }
}
