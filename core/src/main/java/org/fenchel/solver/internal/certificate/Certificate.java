package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * Measures a point of a model: its objective, a lower bound, and the residual of {@code 0 ∈ Σ
 * Kᵢᵀ∂fᵢ(Kᵢx)}. It works in {@code f64} from the problem's own data, so rounding in the method
 * cannot make the bound untrue.
 *
 * <p>Each term needs a dual point. A smooth term has its gradient. The method attaches its dual
 * variables for others, and may leave one free, whose prox then finds what is missing.
 *
 * <p>Without a gap, a check gives the residual in norms over all the variables, which is cheap, but
 * hides those in small units. So it is an estimate, to which {@link #certify} adds the {@link
 * ErrorEstimate}.
 */
public final class Certificate {
  private static final int NONE = -1;

  /** A size that tends to zero is no scale, so it is held above this share of its largest. */
  private static final double LEAST_SHARE = 1e-6;

  /** The multipliers of constraints can be huge and cancel, so they raise a scale only so far. */
  private static final double MOST_LEVERAGE = 1e4;

  private final CompositeProblem model;
  private final Site site;
  private final Site exact;
  private final ProblemScales scales;
  private final boolean alwaysResidual;
  private final Map<Integer, Attachment> attachments = new HashMap<>();
  private final Lazy<Double> mu;
  private final Lazy<Double> smoothness;
  private final Lazy<Boolean> hasRestrictedDomain;
  private final boolean hasAnchor;
  private int free = NONE;
  private boolean isFinal = true;
  private @Nullable State state;
  private @Nullable Pending pending;
  private double largestSize;
  private double largestKTy;
  private double firstValue = Double.NaN;

  private record Attachment(boolean joined, Tensor y, double factor) {}

  private record State(
      List<DualPoint> dualPoints,
      LowerBound bound,
      Lazy<ErrorEstimate> error,
      Tensor dualResidual,
      Tensor kTy,
      Temporary point) {}

  /** A check whose residual has yet to be completed, and whether the first half of that is done. */
  private record Pending(Measurement measurement, Tensor x, boolean scaled) {}

  /** Residuals cost a prox each, so unless they are always wanted they only stand in for a gap. */
  public Certificate(
      CompositeProblem model, Site site, ProblemScales scales, boolean alwaysResidual) {
    this.model = model;
    this.site = site;
    this.exact = site.exact();
    this.scales = scales;
    this.alwaysResidual = alwaysResidual;
    this.mu = new Lazy<>(() -> LowerBound.strongConvexity(model));
    this.smoothness = new Lazy<>(() -> model.sum(model.all()).smoothness());
    this.hasRestrictedDomain = new Lazy<>(() -> !model.where(this::excludesOrigin).isEmpty());
    boolean nonNegative = model.every(Trait.NON_NEGATIVE);
    this.hasAnchor = !model.where(term -> LowerBound.isAnchor(term, nonNegative)).isEmpty();
  }

  private boolean excludesOrigin(Term term) {
    Oracle f = term.function();
    return f.has(Trait.GRADIENT)
        && (f.has(Trait.ON_HOST) || !f.has(Trait.FINITE))
        && !Double.isFinite(f.placedIn(exact).value(exact.zeros(term.operator().output())));
  }

  public ProblemScales scales() {
    return scales;
  }

  public boolean alwaysHasResidual() {
    return alwaysResidual;
  }

  /**
   * Notes that the solve can go on in {@code f64}, so that rounding in {@code f32} ends nothing.
   */
  public void expectDoublePrecision() {
    isFinal = false;
  }

  /** Names the term that the method takes by its prox, as a whole and with no dual variable. */
  public void leaveFree(int index) {
    if (!model.term(index).isSmooth()) {
      free = index;
    }
  }

  /** Names the array that, times a factor, is the method's dual variable for a term. */
  public void attach(int index, boolean joined, Tensor y, double factor) {
    if (!model.term(index).isSmooth()) {
      attachments.put(index, new Attachment(joined, y, factor));
    }
  }

  /**
   * Estimates the measurement of a smooth problem from the value and gradient that the method has
   * already.
   */
  public Measurement estimate(Tensor x, double value, double gradientNorm) {
    if (hasAnchor && mu.get() == 0) {
      return measure(x);
    }
    pending = null;
    double bound = Double.NaN;
    double floor = 0;
    if (mu.get() > 0) {
      // A term that is nowhere negative has a slope of at most √(2Lf). Others may cancel.
      double curvature = Double.isFinite(smoothness.get()) ? smoothness.get() : mu.get();
      double length = x.norm2();
      double slope =
          model.every(Trait.NON_NEGATIVE)
              ? Math.sqrt(2 * curvature * Math.abs(value))
              : curvature * length + gradientNorm;
      double drop = gradientNorm * gradientNorm / (2 * mu.get());
      double allowance =
          Rounding.allowance(Math.abs(value) + drop + slope * length, x.size())
              * (site.precision().epsilon() / Rounding.EPSILON);
      bound = value - drop - allowance;
      bound = model.every(Trait.NON_NEGATIVE) ? Math.max(0, bound) : bound;
      floor = scales.floor(allowance);
    }
    double scale = limitedNearDomainEdge(gradientScale(0, gradientNorm), x, value);
    return new Measurement(
        value,
        Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty(),
        floor,
        OptionalDouble.of(gradientNorm == 0 ? 0 : gradientNorm / scale),
        true,
        Measurement.Detail.of(0, OptionalDouble.of(gradientNorm)));
  }

  /** Improves on the last measurement, which was an estimate at {@code x}. */
  public Measurement certify(Tensor x) {
    Pending last = pending;
    if (last == null) {
      return measure(x);
    }
    Measurement known = last.measurement();
    ErrorEstimate error = state().error().get();
    double share =
        last.scaled()
            ? error.withCorrelations()
            : error.byCoordinate(last.x(), known.objective(), known.floor());
    boolean more = !last.scaled() && error.mayHideCorrelations();
    Measurement better = known.withResidual(Math.max(known.residual().orElseThrow(), share), more);
    pending = more ? new Pending(known, last.x(), true) : null;
    return better;
  }

  public Measurement measure(Tensor x) {
    return measure(x, OptionalDouble.empty());
  }

  /** Measures a point. A non-convex term's fixed points depend on the step, so it can be given. */
  public Measurement measure(Tensor iterate, OptionalDouble step) {
    pending = null;
    State now = state();
    Tensor x = iterate;
    if (iterate.precision() != Precision.F64) {
      x = now.point().like(now.dualResidual());
      x.assign(iterate);
    }
    double norm = x.norm2();
    if (!Double.isFinite(norm)) {
      return Measurement.of(Double.NaN);
    }
    // A wild start must not pass for the size of the problem.
    largestSize = Math.max(largestSize, Math.min(norm, scales.length()));
    double size = Math.max(norm, LEAST_SHARE * largestSize);
    double scale = gradientScale(gather(now, x, size), now.dualResidual().norm2());
    scale = limitedNearDomainEdge(scale, x, gatheredValues(now));
    double residual;
    double violation = 0;
    if (free == NONE) {
      residual = scale == 0 ? 0 : now.dualResidual().norm2() / scale;
    } else {
      DualPoint g = now.dualPoints().get(free);
      g.moveTo(x, now.kTy());
      residual =
          g.cancelResidual(now.dualResidual(), step.orElse(DualPoint.step(size, scale)), size);
      violation = g.isInfeasible ? residual : 0;
      now.dualResidual().combine(1, now.dualResidual(), 1, g.y);
    }
    OptionalDouble bound = now.bound().improve(x, now.dualResidual());
    boolean needsResidual =
        alwaysResidual
            || bound.isEmpty()
            || now.bound().isLoose()
            || now.dualPoints().stream().anyMatch(dualPoint -> dualPoint.isInfeasible);
    boolean complete = attachments.isEmpty() || needsResidual;
    double objective = 0;
    double allowance = 0;
    for (int i = 0; i < now.dualPoints().size(); i++) {
      DualPoint dualPoint = now.dualPoints().get(i);
      if (complete && attachments.containsKey(i)) {
        double mismatch = dualPoint.mismatch(size, scales.gradient());
        residual = Math.max(residual, mismatch);
        violation = Math.max(violation, dualPoint.isInfeasible ? mismatch : 0);
      }
      objective += dualPoint.value;
      allowance += dualPoint.valueError;
    }
    if (model.any(Trait.SAMPLED)) {
      return Measurement.of(objective);
    }
    boolean estimate =
        needsResidual && Double.isFinite(objective + residual) && !model.any(Trait.NON_CONVEX);
    Measurement measurement =
        new Measurement(
            objective,
            below(objective, bound, allowance),
            floor(objective, allowance),
            complete ? OptionalDouble.of(residual) : OptionalDouble.empty(),
            estimate,
            Measurement.Detail.of(violation, OptionalDouble.of(now.dualResidual().norm2())));
    pending = estimate ? new Pending(measurement, x, false) : null;
    return measurement;
  }

  /** Returns the best dual objective so far, before its allowance for rounding. */
  public double dualObjective() {
    return state().bound().dualObjective();
  }

  /** Returns whether the last bound says more about the width of a set than about the point. */
  public boolean isBoundLoose() {
    return state != null && state.bound().isLoose();
  }

  /**
   * A point counts as inside a set up to rounding, so its objective can be that far below the
   * optimum. The bound is then lowered to as far below the objective as it was above, which makes
   * the gap show the doubt. More than rounding is left for the driver to catch.
   */
  private OptionalDouble below(double objective, OptionalDouble bound, double allowance) {
    double dualResidual = bound.orElse(objective) - objective;
    return dualResidual > 0
            && !model.every(Trait.FINITE)
            && dualResidual <= allowance / Rounding.EPSILON * exact.slack()
        ? OptionalDouble.of(objective - dualResidual)
        : bound;
  }

  /**
   * Iterates in {@code f32} end by their own rounding only if the whole objective is lost in it.
   */
  private double floor(double objective, double allowance) {
    double own = allowance * (site.precision().epsilon() / Rounding.EPSILON);
    return scales.floor(isFinal && Math.abs(objective) <= own ? own : allowance);
  }

  /** Sums {@code Kᵀy} over all terms but the free one, and returns the largest dual variable's. */
  private double gather(State now, Tensor x, double size) {
    double ofPenalties = 0;
    double ofSets = 0;
    now.dualResidual().fill(0);
    for (int i = 0; i < now.dualPoints().size(); i++) {
      if (i == free) {
        continue;
      }
      DualPoint dualPoint = now.dualPoints().get(i);
      Attachment dual = attachments.get(i);
      dualPoint.moveTo(x, now.kTy());
      if (dual == null) {
        dualPoint.differentiate();
      } else {
        dualPoint.adopt(dual.y(), dual.factor(), size, scales, site.precision().epsilon());
      }
      Tensor kTy = dualPoint.kTy(now.kTy());
      now.dualResidual().combine(1, now.dualResidual(), 1, kTy);
      // With one term Kᵀy itself vanishes at the optimum, but the dual variable does not.
      double strength = dual == null ? 0 : dualPoint.y.norm2() * dualPoint.k.normBound();
      if (dualPoint.f.has(Trait.INDICATOR)) {
        ofSets = Math.max(ofSets, strength);
      } else {
        ofPenalties = Math.max(ofPenalties, strength);
      }
    }
    double ofObjective = Math.max(ofPenalties, scales.gradient());
    return Math.max(
        ofPenalties, ofObjective > 0 ? Math.min(ofSets, MOST_LEVERAGE * ofObjective) : ofSets);
  }

  /**
   * Gradients near the edge of a domain are huge, and no scale for those elsewhere. So where the
   * origin is outside, the scale is held to the slope that the values allow over the point's
   * length.
   */
  private double limitedNearDomainEdge(double scale, Tensor x, double value) {
    if (!hasRestrictedDomain.get()) {
      return scale;
    }
    firstValue = Double.isFinite(firstValue) ? firstValue : Math.abs(value);
    return Math.min(scale, Math.max(1, Math.max(firstValue, Math.abs(value))) / x.norm2());
  }

  private double gatheredValues(State now) {
    double sum = 0;
    for (int i = 0; i < now.dualPoints().size(); i++) {
      DualPoint dualPoint = now.dualPoints().get(i);
      sum += i == free || dualPoint.isInfeasible ? 0 : Math.abs(dualPoint.value);
    }
    return sum;
  }

  private double gradientScale(double duals, double dualResidual) {
    largestKTy = Math.max(largestKTy, Math.max(duals, dualResidual));
    return scales.gradient() > 0
        ? Math.max(scales.gradient(), duals)
        : Math.max(duals, duals > 0 ? LEAST_SHARE * largestKTy : largestKTy);
  }

  private boolean isJoined(int index) {
    Attachment dual = attachments.get(index);
    return index == free || (dual != null && dual.joined());
  }

  private State state() {
    if (state == null) {
      List<DualPoint> dualPoints = new ArrayList<>();
      for (int i = 0; i < model.terms().size(); i++) {
        dualPoints.add(new DualPoint(model.term(i), isJoined(i), exact));
      }
      Tensor dualResidual = exact.zeros(model.space());
      state =
          new State(
              dualPoints,
              new LowerBound(model, dualPoints),
              new Lazy<>(
                  () ->
                      new ErrorEstimate(
                          model, dualPoints, free, dualResidual, exact, scales.tolerance())),
              dualResidual,
              exact.zeros(model.space()),
              new Temporary());
    }
    return state;
  }

  /** Returns the dual points of the last check on the host, or before one the method's own. */
  public Map<Integer, WarmStart.Dual> duals() {
    Map<Integer, WarmStart.Dual> duals = new HashMap<>();
    for (int i = 0; i < model.terms().size(); i++) {
      Attachment own = attachments.get(i);
      Tensor y = state != null ? state.dualPoints().get(i).y : own != null ? own.y() : null;
      if (y != null) {
        duals.put(i, new WarmStart.Dual(Blocks.map(y, Dense::toHost), isJoined(i)));
      }
    }
    return duals;
  }
}
