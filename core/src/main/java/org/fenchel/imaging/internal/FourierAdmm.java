package org.fenchel.imaging.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvSplitting;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.certificate.ProblemScales;
import org.fenchel.solver.internal.proximal.Displacement;
import org.jspecify.annotations.Nullable;

/**
 * ADMM for {@code φ(Ax) + λ·TV(x)} with optional bounds, where the Fourier transform solves the
 * linear step. It is the iteration of {@code Admm}, in the form of {@link Reflection}: each term
 * keeps one array where that has three, and is one pass over memory.
 *
 * <p>With the terms' dual points {@code y} and {@code p}, let {@code r = Aᵀy + Dᵀp}. Every {@code
 * u} has {@code F(u) ≥ ⟨r, u⟩ − φ*(y)}. The least of that within finite bounds is the lower bound.
 * Otherwise the error is estimated, and reported as the residual.
 */
public final class FourierAdmm implements Iteration {
  public static final String NAME = "admm";

  /** A product by two transforms is off by less than this many units in the last place, in norm. */
  private static final double TRANSFORM_ULPS = 4;

  /** The same for each element of {@code Dᵀp} and each norm of {@code p}, at the size of λ. */
  private static final double STENCIL_ULPS = 8;

  /** The penalties change once, at this step, by how far the image has moved since half as many. */
  private static final int ADAPTATION_STEP = 20;

  private static final int FIRST_CHECK = 20;
  private static final int FEWEST_STEPS = 5;
  private static final int MOST_STEPS = 100;

  /** Gaps and errors fall like this power of the count of iterations, or somewhat slower. */
  private static final double ORDER = 2.4;

  /** The objective's trend is taken from a check at most this far into the run. */
  private static final double TREND_SHARE = 0.75;

  private final FourierFit fit;
  private final PeriodicTv prior;
  private final PixelFit box;
  private final Goal goal;
  private final TvSplitting splitting;
  private final Tensor x;
  private final Tensor b;
  private final Tensor priorState;
  private final @Nullable Tensor boxState;
  private final NavigableMap<Long, Double> objectives = new TreeMap<>();
  private Penalties penalties;
  private @Nullable Displacement displacement;
  private long steps;
  private boolean hasState;
  private double bestBound;
  private double left = Double.POSITIVE_INFINITY;
  private Optional<StopReason> rounding = Optional.empty();

  /**
   * What the solve is to reach.
   *
   * @param needsResidual whether to estimate the error even if there is a bound
   * @param isProvisional whether it can go on in {@code f64}, so that rounding must not end it
   */
  record Goal(double tolerance, boolean needsResidual, boolean isProvisional) {}

  /** Starts at {@code x}, which it overwrites. {@code b} is scratch space like it. */
  FourierAdmm(
      FourierFit fit,
      PeriodicTv prior,
      PixelBounds bounds,
      Penalties penalties,
      Goal goal,
      Tensor x,
      Tensor b) {
    Site site = new Site(Dense.blocksOf(x).get(0).workspace(), x.precision());
    int channels = x.blocks().size();
    this.fit = fit;
    this.prior = prior;
    this.penalties = penalties;
    this.box = bounds.confine(PixelFit.of(PixelLoss.NONE));
    this.goal = goal;
    this.splitting = PixelTerms.kernels(x).splitting(prior, channels);
    this.x = x;
    this.b = b;
    this.priorState =
        site.zeros(new Space(Collections.nCopies(channels * prior.grid().rank(), prior.grid())));
    this.boxState = box.isClamped() ? site.zerosLike(x) : null;
    this.displacement = penalties.travel() > 0 ? new Displacement(x, site) : null;
    fit.factorise(penalties, Dense.blocksOf(b).get(0));
    fit.start(x);
  }

  /** Returns the latest {@code x}, which is the answer once it is clamped to the bounds. */
  public Tensor point() {
    return x;
  }

  /** Takes over the state of a run in another precision. This one was started at its point. */
  void assign(FourierAdmm other) {
    priorState.assign(other.priorState);
    if (boxState != null) {
      boxState.assign(Objects.requireNonNull(other.boxState));
    }
    fit.assign(other.fit);
    hasState = other.hasState;
    penalties = other.penalties;
    displacement = penalties.travel() > 0 ? displacement : null;
    fit.factorise(penalties, Dense.blocksOf(b).get(0));
  }

  @Override
  public void step() {
    if (!hasState) {
      // With states of zero, this makes the first v of each term its Kx.
      x.scale(1 / Penalties.RELAXATION, x);
      hasState = true;
    }
    if (displacement != null && steps == ADAPTATION_STEP / 2) {
      displacement.sinceLastAsked();
    } else if (displacement != null && steps == ADAPTATION_STEP) {
      changePenalties(
          penalties.adapted(
              prior.lambda(), displacement.sinceLastAsked() / Math.sqrt((double) x.size())));
      displacement = null;
    }
    // b = Σ ρⱼKⱼᵀ(2zⱼ − vⱼ)
    reflectPrior(Penalties.advance(penalties.prior(), false));
    if (boxState != null) {
      PixelTerms.reflect(Penalties.advance(penalties.box(), true), box, x, x, boxState, b);
    }
    fit.minimise(b, x);
    steps++;
  }

  /**
   * Small penalties find an image's large moves sooner, and large ones its flat regions.
   * Multiplying one by {@code g} must turn {@code v = z + y/ρ} into {@code z + y/gρ}. With {@code
   * Kx} for {@code z} that is {@code v/g + (1 − 1/g)Kx}, which scaling the state and {@code x}
   * brings about.
   */
  private void changePenalties(Penalties next) {
    double shrink = penalties.prior() / next.prior();
    priorState.scale(shrink, priorState);
    if (boxState != null) {
      boxState.scale(shrink, boxState);
    }
    x.scale(shrink + (1 - shrink) / Penalties.RELAXATION, x);
    penalties = next;
    fit.factorise(penalties, Dense.blocksOf(b).get(0));
  }

  private void reflectPrior(Reflection pass) {
    splitting.reflect(pass, Dense.blocksOf(x), Dense.blocksOf(priorState), Dense.blocksOf(b));
  }

  /**
   * The next check is where the gap or the error should reach the tolerance, but near enough to
   * show the trend.
   */
  @Override
  public int stepsBetweenChecks(long taken) {
    if (taken == 0) {
      return FIRST_CHECK;
    }
    double ratio = left > goal.tolerance() ? left / goal.tolerance() : 1;
    double expected = Math.ceil((double) taken * (StrictMath.pow(ratio, 1 / ORDER) - 1));
    long planned = Math.max((long) expected, FEWEST_STEPS + taken / 32);
    return (int) Math.min(Math.min(MOST_STEPS, 1 + taken * 2 / 5), planned);
  }

  @Override
  public Measurement measure() {
    // The point is u, which is x clamped.
    if (boxState != null) {
      ProximalMaps.clamp(x, box.low(), box.high(), b);
    }
    Tensor u = boxState != null ? b : x;
    double moved = boxState != null ? x.squaredDistance(u) : 0;
    double norm = u.norm2();
    double variation = prior.lambda() * splitting.variation(Dense.blocksOf(u));
    double misfit = boxState != null ? fit.value(u) : fit.latestValue(x, b);
    double objective = misfit + variation;
    FourierFit.Dual y = fit.dual(x, b);
    reflectPrior(Penalties.dual(penalties.prior(), true));

    OptionalDouble bound =
        box.isBounded() ? OptionalDouble.of(bound(objective, y, norm)) : OptionalDouble.empty();
    // Rounding moves Ax by this much, and each difference by as much in all.
    double blur =
        TRANSFORM_ULPS * norm * (goal.isProvisional() ? Rounding.EPSILON : x.precision().epsilon());
    double unresolved =
        blur * (Math.sqrt(2 * misfit) + blur + prior.lambda() * Math.sqrt((double) x.size()));
    boolean isLost = x.precision() == Precision.F64 || objective <= unresolved;
    double floor = isLost ? ProblemScales.of(goal.tolerance()).floor(unresolved) : 0;
    OptionalDouble residual = OptionalDouble.empty();
    if (bound.isEmpty() || goal.needsResidual()) {
      double error = Math.min(objective, error(objective, y, moved));
      residual = OptionalDouble.of(error > 0 ? error / Math.max(objective, floor) : 0);
    }
    Measurement measurement =
        new Measurement(
            objective,
            bound,
            floor,
            residual,
            false,
            Measurement.Detail.of(0, OptionalDouble.of(b.norm2())));
    left =
        Math.min(
            measurement.gap().orElse(Double.POSITIVE_INFINITY),
            residual.orElse(Double.POSITIVE_INFINITY));
    return measurement;
  }

  /** Returns the best bound so far. {@code b} holds {@code r}. */
  private double bound(double objective, FourierFit.Dual y, double norm) {
    double epsilon = x.precision().epsilon();
    double n = (double) x.size();
    // Scaling all dual points by s puts p inside its balls, and scales the bound by at most s.
    double dual =
        (1 - STENCIL_ULPS * epsilon) * (-y.conjugate() - PixelTerms.conjugate(box, x, -1, b));
    // An error in r is multiplied by a point of the box, and one in the data or in Au by y.
    double reach = Math.max(Math.abs(box.low()), Math.abs(box.high()));
    double allowance =
        epsilon * TRANSFORM_ULPS * y.norm() * (Math.sqrt(n) * reach + norm)
            + epsilon * STENCIL_ULPS * prior.lambda() * Math.max(1, prior.weight(0)) * n * reach
            + Rounding.allowance(objective + Math.abs(y.conjugate()), x.size());
    if (dual - allowance > bestBound) {
      bestBound = dual - allowance;
    }
    double share = allowance / (objective - bestBound);
    rounding =
        x.precision() == Precision.F32
                && !goal.needsResidual()
                && steps > 0
                && share > 0.5
                && allowance > goal.tolerance() * objective / 2
            ? Optional.of(new StopReason("share of the gap that is rounding", share, 0.5))
            : Optional.empty();
    return bestBound;
  }

  /**
   * Estimates {@code F(u) − F*} in two ways, and returns the larger. One is the gap that would hold
   * if {@code F} were strongly convex, with half the data term's mean curvature. That misses what
   * the data hardly sees. So the other extrapolates the objective, whose error falls like {@code
   * 1/k²}.
   *
   * @param moved {@code ‖u − x‖²}
   */
  private double error(double objective, FourierFit.Dual y, double moved) {
    double mu = fit.curvature() / 2;
    PixelFit curved = PixelFit.PLAIN.times(mu).between(box.low(), box.high());
    double gap =
        objective + y.conjugate() + PixelTerms.conjugate(curved, x, -1, b) + mu * moved / 2;
    objectives.put(steps, objective);
    Map.Entry<Long, Double> earlier = objectives.floorEntry((long) (TREND_SHARE * (double) steps));
    if (steps == 0 || earlier == null) {
      return gap;
    }
    double squared = Math.pow((double) earlier.getKey() / (double) steps, 2);
    return Math.max(gap, (earlier.getValue() - objective) * squared / (1 - squared));
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return rounding;
  }

  @Override
  public StallRule stallRule() {
    return StallRule.PLATEAU;
  }

  @Override
  public long iterationLimit() {
    return 100_000;
  }

  @Override
  public Precision precision() {
    return x.precision();
  }
}
