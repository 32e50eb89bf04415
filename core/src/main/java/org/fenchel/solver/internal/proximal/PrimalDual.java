package org.fenchel.solver.internal.proximal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.TvSweep;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.WarmStart;
import org.fenchel.solver.internal.certificate.Certificate;
import org.fenchel.solver.internal.certificate.ProblemScales;
import org.fenchel.solver.internal.tv.TvProblem;
import org.jspecify.annotations.Nullable;

/**
 * The state of the method of Chambolle and Pock (2011) for {@code min g(x) + h(Kx)}: their
 * Algorithm 1, or with a strongly convex {@code g} the accelerated Algorithm 2.
 *
 * <p>The primal step comes first, so the extrapolated point need not outlive an iteration.
 *
 * <p>A {@link TvProblem} is measured by a streaming pass, and advanced by the back end's fused
 * sweep if it has one.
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

  private final @Nullable ImagePath image;
  private final Temporary next = new Temporary();
  private final Temporary ascent = new Temporary();
  private final double[] taus = new double[BATCH];
  private final double[] thetas = new double[BATCH];
  private final double[] sigmas = new double[BATCH];
  private @Nullable PrimalWeight primalWeight;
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
    TvProblem tv = TvProblem.find(setup.model()).orElse(null);
    Splitting roles = tv == null ? Splitting.primalDual(setup, false) : ImagePath.roles(setup, tv);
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
        && stepSizes.isTextbook()) {
      // The shrinking steps would need ever longer to travel to data on an offset.
      g.prox(FAR / mu, x, x);
    }
    this.image = tv == null ? null : new ImagePath(setup, tv, g, y, magnitude);
    this.primalWeight =
        steps.isEmpty() && !accelerated
            ? new PrimalWeight(setup, x, y, h.norm() * stepSizes.dualTravel())
            : null;
    takeStep(steps.map(Steps::tau).orElse(accelerated ? 1 / mu : setup.balance()));
    if (steps.isPresent()) {
      setup.stepAtMost(steps.get().sigma(), sigma, "σ = 1/τ‖K‖²");
      sigma = steps.get().sigma();
    }
  }

  /**
   * Starts at {@code x} on the terms of a {@link TvProblem}, with the steps that suit images. It is
   * accelerated if the data term is strongly convex.
   *
   * @param magnitude that of the largest pixel, if it is known
   */
  public static PrimalDual restoring(
      ImageFit fit, Term prior, Tensor x, Site site, double tolerance, OptionalDouble magnitude) {
    List<Term> terms = List.of(new Term(fit, new Identity(Space.of(x))), prior);
    CompositeProblem model = new CompositeProblem(Space.of(x), terms, List.of(), Optional.empty());
    Certificate certificate = new Certificate(model, site, ProblemScales.of(tolerance), false);
    certificate.expectDoublePrecision();
    boolean accelerated = fit.strongConvexity() > 0;
    return new PrimalDual(
        new Setup(model, site, NAME, x, certificate),
        Optional.empty(),
        accelerated,
        accelerated
            ? StepSizes.denoising(tolerance)
            : StepSizes.halfExtrapolated(fit.fit().loss(), tolerance),
        magnitude);
  }

  /**
   * Returns the factor by which {@link #restoring} would weigh the dual's moves against the
   * primal's.
   */
  public static double dualUnit(PixelLoss loss, Gradient gradient) {
    return gradient.normBound() * StepSizes.dualTravel(loss);
  }

  /** Returns the next primal step. */
  public double primalStep() {
    return tau;
  }

  /** Goes on with this primal step. If the steps were adapting, they no longer do. */
  public void continueWith(double primalStep) {
    primalWeight = null;
    takeStep(primalStep);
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
    rebalance(1);
  }

  private void rebalance(int stepsTaken) {
    if (primalWeight != null && primalWeight.update(stepsTaken)) {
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
    TvSweep sweep = image == null ? null : image.sweep();
    if (sweep == null) {
      super.advance(steps);
      return;
    }
    for (int left = steps; left > 0; ) {
      int count =
          Math.min(
              Math.min(BATCH, left), primalWeight == null ? BATCH : primalWeight.stepsToChange());
      for (int k = 0; k < count; k++) {
        taus[k] = tau;
        accelerate();
        thetas[k] = theta;
        sigmas[k] = sigma;
      }
      sweep.advance(count, taus, thetas, sigmas);
      rebalance(count);
      left -= count;
    }
  }

  /**
   * Returns the dual objective after a measurement. Unlike the bound it has no allowance for
   * rounding, which differs between the fused kernel and the primitives.
   */
  public double dualObjective() {
    return image == null ? setup.certificate().dualObjective() : image.dualObjective();
  }

  @Override
  public int stepsAtOnce() {
    return image == null || image.sweep() == null
        ? 1
        : (int) Math.max(1, Math.min(BATCH, UPDATES_AT_ONCE / x.size()));
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return stepSizes.stepsBetweenChecks(stepsTaken, gap);
  }

  @Override
  public Measurement measure() {
    Measurement measurement = image == null ? super.measure() : image.measure();
    gap = measurement.gap().orElse(Double.POSITIVE_INFINITY);
    return measurement;
  }

  /** Steps on a large image are costly, so this does not wait for the driver's next look. */
  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return StallRule.PLATEAU.check(history);
  }

  @Override
  public Map<Integer, WarmStart.Dual> duals() {
    if (image != null && !setup.model().constraints().isEmpty()) {
      // Only the general certificate finds the multipliers.
      image.measureInFull();
    }
    return super.duals();
  }

  @Override
  public OptionalDouble balance() {
    return primalWeight == null ? OptionalDouble.empty() : OptionalDouble.of(primalWeight.ratio());
  }
}
