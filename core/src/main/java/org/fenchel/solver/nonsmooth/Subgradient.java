package org.fenchel.solver.nonsmooth;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.Polyak;
import org.fenchel.solver.internal.step.Schedule;

/**
 * The subgradient method, {@code x ← P(x − t·g)} (Shor, 1962), where {@code P} projects onto the
 * constraint if there is one. It needs only subgradients, and converges as {@code 1/√k}.
 *
 * <p>Its steps need not lead downhill, so it returns the best point seen, or on request the mean of
 * the iterates weighted by their steps. A constant step {@code t} gets within {@code t·G²/2} of the
 * optimum, where {@code G} bounds the subgradients. The default steps are {@code 1/μk} for a
 * strongly convex function, and otherwise the distance travelled over the root of the summed
 * squared subgradients (Ivgi, Hinder and Carmon, 2023), which needs no constants.
 *
 * <p>The tangent planes give a lower bound if the function is strongly convex or the set is
 * bounded. Otherwise the solve runs to its iteration limit, 10,000 by default, unless Polyak's
 * steps reach the optimum that they were given.
 */
public final class Subgradient extends Method {
  private final Optional<StepRule> rule;
  private final boolean averaged;

  /** Makes the method with its defaults. */
  public Subgradient() {
    this(Optional.empty(), false);
  }

  private Subgradient(Optional<StepRule> rule, boolean averaged) {
    super("subgradient");
    this.rule = rule;
    this.averaged = averaged;
  }

  /** Sets constant, vanishing or Polyak steps. */
  public Subgradient steps(StepRule chosen) {
    return new Subgradient(
        Optional.of(chosen instanceof Polyak ? chosen : Schedule.of(chosen)), averaged);
  }

  /** Returns the mean of the iterates in place of the best. */
  public Subgradient averaged() {
    return new Subgradient(rule, true);
  }

  @Override
  protected Run start(Setup setup) {
    CompositeProblem model = setup.model();
    List<Integer> sets = model.where(term -> term.function().has(Trait.INDICATOR));
    List<Integer> objective = model.where(term -> !term.function().has(Trait.INDICATOR));
    if (sets.size() > 1) {
      throw setup.refusal("it projects onto one set, but there are " + sets.size());
    }
    setup.require(objective, Trait.SUBGRADIENT, "has no subgradient");
    Oracle set = sets.isEmpty() ? new Zero() : setup.proximable(sets.get(0));
    return new State(setup, model.sum(objective), set.placedIn(setup.site()));
  }

  private final class State extends Run {
    private final Oracle f;
    private final Oracle exact;
    private final Oracle set;
    private final double mu;
    private final Tangents tangents;
    private final Temporary sizes = new Temporary();
    private final Tensor x;
    private final Tensor g;
    private final Tensor origin;
    private final Tensor inDouble;
    private double value;
    private double best;
    private double weights;
    private double largestDistance;
    private double squaredNorms;
    private long k;

    State(Setup setup, Oracle objective, Oracle set) {
      super(setup);
      this.f = objective.placedIn(setup.site());
      this.exact = objective.placedIn(setup.site().exact());
      this.inDouble = setup.site().exact().zeros(setup.model().space());
      this.set = set;
      this.mu = f.strongConvexity();
      this.tangents = new Tangents(f, set, setup);
      set.prox(1, setup.point(), setup.point());
      this.x = setup.site().copy(setup.point());
      this.origin = setup.site().copy(x);
      this.g = setup.zeros();
      this.value = f.gradient(x, g);
      this.best = value;
      this.largestDistance = 1e-4 * Math.max(1, x.norm2());
    }

    @Override
    public void step() {
      double squaredNorm = g.dot(g);
      double t = squaredNorm == 0 ? 0 : length(squaredNorm);
      k++;
      tangents.add((double) k, x, value, g);
      if (averaged) {
        double weight = rule.isPresent() && t > 0 ? t : (double) k;
        weights += weight;
        point().addScaledDifference(weight / weights, x, point());
      }
      x.combine(1, x, -t, g);
      set.prox(1, x, x);
      value = f.gradient(x, g);
      if (!averaged && !(value >= best)) {
        best = value;
        point().assign(x);
      }
    }

    private double length(double squaredNorm) {
      if (rule.isPresent()) {
        return rule.get() instanceof Polyak polyak
            ? polyak.at(value, squaredNorm)
            : Schedule.of(rule.get()).at(k);
      }
      largestDistance = Math.max(largestDistance, Math.sqrt(x.squaredDistance(origin)));
      squaredNorms += squaredNorm;
      return Math.min(
          largestDistance / Math.sqrt(squaredNorms),
          mu > 0 ? 2 / (mu * (k + 2.0)) : Double.POSITIVE_INFINITY);
    }

    @Override
    public Measurement measure() {
      inDouble.assign(point());
      double objective = Double.isFinite(value) ? exact.value(inDouble) : value;
      double allowance = allowance(objective);
      double floor = setup.certificate().scales().floor(allowance);
      boolean atMinimum = !f.has(Trait.APPROXIMATE) && g.normInfinity() == 0;
      OptionalDouble bound = tangents.bound();
      if (atMinimum) {
        inDouble.assign(x);
        bound = OptionalDouble.of(exact.value(inDouble) - allowance);
      }
      OptionalDouble residual = OptionalDouble.empty();
      if (rule.orElse(null) instanceof Polyak polyak) {
        // The optimum is only the user's claim, so the distance to it is a residual and not a gap.
        residual =
            new Measurement(objective, OptionalDouble.of(polyak.optimum()), floor, residual, false)
                .gap();
        bound = OptionalDouble.empty();
      }
      return new Measurement(objective, bound, floor, residual, false);
    }

    /** Returns how far rounding may move the objective or its bound. */
    private double allowance(double objective) {
      sizes.like(x).multiply(g, x);
      double magnitude = Math.abs(objective) + sizes.like(x).norm1();
      return Math.max(tangents.allowance(), Rounding.allowance(magnitude, x.size()));
    }

    @Override
    public boolean progressesSteadily() {
      return false;
    }

    @Override
    public long iterationLimit() {
      return 10_000;
    }
  }
}
