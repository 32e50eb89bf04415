package org.fenchel.imaging.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.operator.internal.Identity;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.WarmStart;
import org.fenchel.solver.internal.certificate.ProblemScales;
import org.fenchel.solver.splitting.DouglasRachford;

/**
 * Inpainting by an ℓ1 norm {@code R} of orthogonal coefficients: Douglas-Rachford, measured in its
 * own precision.
 *
 * <p>For a {@code y} that is zero in the holes and in the dual ball of {@code R}, {@code −g*(y)} is
 * a lower bound. The method's subgradient of the data term {@code g} is scaled into that ball.
 */
public final class SparseInpainting extends ImageSolver<SparseInpainting.State> {
  private static final int PRIOR = 0;
  private static final int FIT = 1;

  /** A check costs about two iterations. */
  private static final int CHECK_PERIOD = 20;

  /** A transform's error in its worst coefficient, in units of the last place of the largest. */
  private static final double TRANSFORM_ULPS = 32;

  private static final int REPAIRS = 3;
  private static final int LONG_STEP_BITS = 24;

  private final ImageFit fit;
  private final double knownShare;
  private final double weight;
  private final Oracle prior;
  private final Method method;
  private final PixelBounds range;

  /**
   * Poses the problem. If known pixels are matched exactly, the result is written into the data.
   */
  public SparseInpainting(
      ImageFit fit,
      double knownShare,
      Oracle prior,
      double weight,
      DouglasRachford method,
      double tolerance) {
    super(method.name(), tolerance);
    this.fit = fit;
    this.knownShare = knownShare;
    this.weight = weight;
    this.prior = prior;
    this.method = method;
    this.range = PixelBounds.of(fit.data());
  }

  @Override
  protected boolean singleSuffices() {
    return SinglePrecision.suffices(fit.data(), range.magnitude(), 1, tolerance);
  }

  /** Some hundreds of iterations each make two transforms and a few passes. */
  @Override
  public Workload workload(Precision precision) {
    long array = fit.data().size() * precision.bytes();
    return new Workload(precision, 12 * array, 0, 200.0 * 30 * (double) array, 0)
        .withCalls(200 * 40, 200);
  }

  @Override
  public State start(Site site, boolean isProvisional) {
    return new State(HoleFilling.guess(fit.data(), 0, site), site, Optional.empty());
  }

  @Override
  protected State resume(State stalled, Site site) {
    Tensor point = Blocks.map(stalled.run.point(), Dense::toHost);
    Tensor y = Blocks.map(stalled.subgradient(), Dense::toHost);
    Map<Integer, WarmStart.Dual> duals =
        Map.of(isExact() ? FIT : PRIOR, new WarmStart.Dual(y, true));
    return new State(
        site.copy(point), site, Optional.of(new WarmStart(point, duals, stalled.run.balance(), 0)));
  }

  private boolean isExact() {
    return fit.fit().loss() == PixelLoss.EXACT;
  }

  @Override
  protected Tensor point(State state) {
    return state.run.point();
  }

  @Override
  protected Tensor image(State state, boolean isFinal) {
    Tensor u = Blocks.map(state.run.point(), Dense::toHost);
    return isExact() ? HoleFilling.from(u, fit.data(), isFinal) : u;
  }

  /** The method's run, with this problem's own gap. */
  public final class State implements Iteration {
    private final Run run;
    private final Oracle norm;
    private final Tensor data;
    private final Tensor y;
    private final ProblemScales scales = ProblemScales.of(tolerance);
    private final Temporary repaired = new Temporary();
    private double bestBound;
    private double latestBound;

    private State(Tensor x, Site site, Optional<WarmStart> start) {
      Identity identity = new Identity(Space.of(x));
      List<Term> terms = List.of(new Term(prior, identity), new Term(fit, identity));
      run =
          EmbeddedMethod.start(
              method, new CompositeProblem(Space.of(x), terms, List.of(), start), x, site, scales);
      norm = prior.placedIn(site);
      data = site.place(fit.data());
      y = site.zerosLike(x);
    }

    /** Returns that of the term whose prox gives the point: a constraint, or else the prior. */
    private Tensor subgradient() {
      return run.dualArray(isExact() ? PRIOR : FIT).orElseThrow();
    }

    @Override
    public void step() {
      run.step();
    }

    @Override
    public int stepsBetweenChecks(long stepsTaken) {
      return CHECK_PERIOD;
    }

    @Override
    public Measurement measure() {
      Tensor x = run.point();
      double objective = PixelTerms.value(fit.fit(), data, x) + norm.value(x);
      OptionalDouble residual = isExact() ? OptionalDouble.empty() : OptionalDouble.of(residual());
      restrict(isExact() ? 1 : -1, subgradient());
      double s = tryBound(objective);
      // A few coefficients beyond the ball scale all of y down, and in f32 rounding keeps the
      // largest there. Taking their excess off the known pixels moves the others very little.
      for (int repair = 0; repair < REPAIRS && isHeldOpenByScale(objective, s); repair++) {
        Tensor excess = repaired.like(y);
        norm.prox(1, y, excess);
        excess.combine(1, y, -1 / knownShare, excess);
        restrict(1, excess);
        s = tryBound(objective);
      }
      double allowance =
          Rounding.allowance(objective + y.norm1() * s * range.magnitude(), x.size());
      return new Measurement(
          objective, OptionalDouble.of(bestBound), scales.floor(allowance), residual, false);
    }

    /**
     * Returns how far the fit's gradient is from cancelling the prior's subgradient, relative to
     * both.
     */
    private double residual() {
      // The gradient is 2(x − prox_g(x)).
      Tensor x = run.point();
      PixelTerms.reflect(new Reflection(0, 1, false, 2, false), fit.fit(), data, x, x, y);
      double size = Math.max(y.norm2(), subgradient().norm2());
      y.combine(1, y, 1, subgradient());
      return size == 0 ? 0 : y.norm2() / size;
    }

    /**
     * Sets {@code y} to {@code sign·v} at the known pixels, and 0 in the holes. That is the data
     * term's subgradient at the end of a very long step along {@code v}.
     */
    private void restrict(double sign, Tensor v) {
      double step =
          Math.scalb(
              1.0, LONG_STEP_BITS + Math.max(0, Math.getExponent(range.magnitude() / weight)));
      PixelTerms.reflect(
          new Reflection(sign * step, step, false, 1 / step, false),
          fit.fit(),
          data,
          v,
          run.point(),
          y);
    }

    /**
     * Takes the bound of {@code y} if it is the best so far, and returns the scale that it needed.
     */
    private double tryBound(double objective) {
      double epsilon = precision().epsilon();
      double s = norm.feasibleScale(y) * (1 - TRANSFORM_ULPS * epsilon);
      // The data is rounded to the method's precision, and so are the transforms in the objective.
      double size = objective + s * y.norm1() * range.magnitude();
      latestBound =
          -PixelTerms.conjugate(fit.fit(), data, s, y)
              - Rounding.allowance(size, y.size())
              - 2 * epsilon * size;
      bestBound = latestBound > bestBound ? latestBound : bestBound;
      return s;
    }

    /**
     * Returns whether the gap is open, but would be nearly closed if {@code y} needed no scaling.
     */
    private boolean isHeldOpenByScale(double objective, double s) {
      return bestBound < (1 - tolerance) * objective
          && latestBound > s * (1 - tolerance) * objective;
    }

    @Override
    public StallRule stallRule() {
      return run.stallRule();
    }

    @Override
    public long iterationLimit() {
      return run.iterationLimit();
    }

    @Override
    public Precision precision() {
      return run.precision();
    }
  }
}
