package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.WarmStart;
import org.fenchel.solver.internal.certificate.PrimalDualPair.DualVariable;
import org.jspecify.annotations.Nullable;

/**
 * Measures a point of {@code min Σ fᵢ(Kᵢx)}: its objective, a lower bound on the optimum, and the
 * residual of the optimality condition {@code 0 ∈ Σ Kᵢᵀ∂fᵢ(Kᵢx)}. It works in {@code f64} from the
 * problem's own data, so rounding in the method cannot invalidate the bound.
 *
 * <p>A {@link PrimalDualPair} finds a dual point for each term, and {@link LowerBound} makes a
 * bound of them. A method helps by {@linkplain #attach attaching} its dual variables, and by
 * {@linkplain #leaveFree naming} the term that it handles by a prox.
 *
 * <p>Where there is no gap, {@link #measure} gives the residual in Euclidean norms. That is cheap,
 * but hides the variables in small units, so it is marked as an estimate. Before a solve ends,
 * {@link #certify} adds the {@link ErrorEstimate}, which does not depend on units.
 */
public final class Certificate {
  private final CompositeProblem problem;
  private final Site doubleSite;
  private final ProblemScales scales;
  private final IterateScales iterateScales;
  private final boolean alwaysResidual;

  /** The machine epsilon of the precision that the method works in. */
  private final double methodEpsilon;

  private final Map<Integer, DualVariable> dualVariables = new HashMap<>();
  private final Lazy<Double> mu;
  private final Lazy<Double> lipschitz;
  private final boolean canAbsorbResidual;
  private int proxTerm = PrimalDualPair.NO_TERM;
  private boolean isLastPrecision = true;
  private @Nullable State state;
  private @Nullable Pending pending;

  /** The parts that hold arrays. A solve that never calls {@link #measure} allocates none. */
  private record State(PrimalDualPair pair, LowerBound bound, Lazy<ErrorEstimate> error) {}

  /**
   * A measurement at {@code x} whose residual {@link #certify} has yet to complete.
   *
   * @param hasDiagonalEstimate whether the first of its two stages is done
   */
  private record Pending(Measurement measurement, Tensor x, boolean hasDiagonalEstimate) {}

  /**
   * Prepares to measure the points of a method that works in {@code site}.
   *
   * @param alwaysResidual whether to compute the residual even where there is a gap. It costs a
   *     prox for each attached dual variable
   */
  public Certificate(
      CompositeProblem problem, Site site, ProblemScales scales, boolean alwaysResidual) {
    this.problem = problem;
    this.doubleSite = site.exact();
    this.scales = scales;
    this.iterateScales = new IterateScales(problem, doubleSite, scales);
    this.alwaysResidual = alwaysResidual;
    this.methodEpsilon = site.precision().epsilon();
    this.mu = new Lazy<>(() -> LowerBound.strongConvexity(problem));
    this.lipschitz = new Lazy<>(() -> problem.sum(problem.all()).smoothness());
    boolean nonNegative = problem.every(Trait.NON_NEGATIVE);
    this.canAbsorbResidual =
        !problem.where(term -> LowerBound.canAbsorbResidual(term, nonNegative)).isEmpty();
  }

  public ProblemScales scales() {
    return scales;
  }

  public boolean alwaysHasResidual() {
    return alwaysResidual;
  }

  /** Notes that the solve can continue in {@code f64}, so {@code f32} rounding must not end it. */
  public void expectDoublePrecision() {
    isLastPrecision = false;
  }

  /**
   * Names the term that the method handles by the prox of {@code f∘K}, with no dual variable. Its
   * dual point is then free to be chosen, so as to cancel the other terms'.
   */
  public void leaveFree(int index) {
    if (!problem.term(index).isSmooth()) {
      proxTerm = index;
    }
  }

  /**
   * Declares that {@code factor·y} is the method's dual variable for a term. Each check reads it. A
   * smooth term uses its gradient instead.
   *
   * @param joined whether it is the dual variable of {@code f∘K}, in the space of {@code x}, and
   *     not of {@code f}
   */
  public void attach(int index, boolean joined, Tensor y, double factor) {
    if (!problem.term(index).isSmooth()) {
      dualVariables.put(index, new DualVariable(joined, y, factor));
    }
  }

  /** Returns the array that was {@linkplain #attach attached} for a term, without its factor. */
  public Optional<Tensor> attached(int index) {
    return Optional.ofNullable(dualVariables.get(index)).map(DualVariable::y);
  }

  public Measurement measure(Tensor x) {
    return measure(x, OptionalDouble.empty());
  }

  /**
   * Measures a point.
   *
   * @param step of the prox that gives the residual. The fixed points of a non-convex term's prox
   *     depend on the step, so its method passes its own
   */
  public Measurement measure(Tensor iterate, OptionalDouble step) {
    pending = null;
    PrimalDualPair pair = state().pair();
    LowerBound lowerBound = state().bound();
    Tensor x = pair.inDoublePrecision(iterate);
    double norm = x.norm2();
    if (!Double.isFinite(norm)) {
      return Measurement.of(Double.NaN);
    }

    // yᵢ and r = Σ Kᵢᵀyᵢ, so far without the prox term
    double primalScale = iterateScales.primal(norm);
    pair.moveTo(x, primalScale, scales, methodEpsilon);
    double dualScale = iterateScales.dual(pair, x);

    double residual;
    double violation = 0;
    DualPoint g = pair.proxTerm();
    if (g == null) {
      // ‖r‖, relative to the size of the gradients
      residual = dualScale == 0 ? 0 : pair.r.norm2() / dualScale;
    } else {
      // ‖x − prox_tg(x − t·r)‖, relative to the size of x
      double t = step.orElse(DualPoint.balancedStep(primalScale, dualScale));
      residual = pair.addProxTerm(x, t, primalScale);
      violation = g.isInfeasible ? residual : 0;
    }

    OptionalDouble bound = lowerBound.update(x);
    boolean needsResidual =
        alwaysResidual || bound.isEmpty() || lowerBound.isLoose() || pair.isInfeasible();
    if (needsResidual) {
      // An attached yᵢ need not be a subgradient at uᵢ, so that condition has a residual too.
      for (DualPoint term : pair.attachedTerms()) {
        double primalResidual = term.primalResidual(primalScale, scales.gradient());
        residual = Math.max(residual, primalResidual);
        violation = Math.max(violation, term.isInfeasible ? primalResidual : 0);
      }
    }

    double objective = pair.objective();
    if (problem.any(Trait.SAMPLED)) {
      return Measurement.of(objective);
    }
    double allowance = pair.objectiveError();
    boolean hasResidual = needsResidual || dualVariables.isEmpty();
    boolean isEstimate =
        needsResidual && Double.isFinite(objective + residual) && !problem.any(Trait.NON_CONVEX);
    Measurement measurement =
        new Measurement(
            objective,
            reflectedBelow(objective, bound, allowance),
            gapFloor(objective, allowance),
            hasResidual ? OptionalDouble.of(residual) : OptionalDouble.empty(),
            isEstimate,
            Measurement.Detail.of(violation, OptionalDouble.of(pair.r.norm2())));
    pending = isEstimate ? new Pending(measurement, x, false) : null;
    return measurement;
  }

  /**
   * Estimates the measurement of a smooth problem from the value and the gradient's norm, which the
   * method has already. The bound is {@code F(x) − ‖∇F(x)‖²/2μ}, if {@code μ > 0}.
   */
  public Measurement estimate(Tensor x, double value, double gradientNorm) {
    if (canAbsorbResidual && mu.get() == 0) {
      // There is a bound, but it needs each term's own gradient.
      return measure(x);
    }
    pending = null;
    double bound = Double.NaN;
    double floor = 0;
    if (mu.get() > 0) {
      boolean nonNegative = problem.every(Trait.NON_NEGATIVE);
      double correction = gradientNorm * gradientNorm / (2 * mu.get());
      // The terms' gradients may cancel in ∇F. Each is at most √(2LF) if no term can be negative.
      double l = Double.isFinite(lipschitz.get()) ? lipschitz.get() : mu.get();
      double norm = x.norm2();
      double slope = nonNegative ? Math.sqrt(2 * l * Math.abs(value)) : l * norm + gradientNorm;
      double allowance =
          inMethodPrecision(
              Rounding.allowance(Math.abs(value) + correction + slope * norm, x.size()));
      bound = value - correction - allowance;
      bound = nonNegative ? Math.max(0, bound) : bound;
      floor = scales.floor(allowance);
    }
    double dualScale = iterateScales.dual(gradientNorm, x, value);
    return new Measurement(
        value,
        Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty(),
        floor,
        OptionalDouble.of(gradientNorm == 0 ? 0 : gradientNorm / dualScale),
        true,
        Measurement.Detail.of(0, OptionalDouble.of(gradientNorm)));
  }

  /**
   * Refines the last measurement, which was an estimate at {@code x}, by one stage: first {@link
   * #measure}, then {@link ErrorEstimate#diagonal}, then {@link ErrorEstimate#full}. Each costs
   * more than the one before, so the driver asks again only while the point still passes.
   */
  public Measurement certify(Tensor x) {
    Pending last = pending;
    if (last == null) {
      return measure(x);
    }
    Measurement known = last.measurement();
    ErrorEstimate error = state().error().get();
    double relativeError =
        last.hasDiagonalEstimate()
            ? error.full()
            : error.diagonal(last.x(), known.objective(), known.floor());
    boolean hasNextStage = !last.hasDiagonalEstimate() && error.fullMayBeLarger();
    pending = hasNextStage ? new Pending(known, last.x(), true) : null;
    return known.withResidual(
        Math.max(known.residual().orElseThrow(), relativeError), hasNextStage);
  }

  /** Returns the best dual objective so far, before its allowance for rounding. */
  public double dualObjective() {
    return state().bound().dualObjective();
  }

  /** Returns whether the last bound rests on a set that is far wider than the point. */
  public boolean isBoundLoose() {
    return state != null && state.bound().isLoose();
  }

  /**
   * Returns the dual points of the last check on the host, or before any check the method's own.
   */
  public Map<Integer, WarmStart.Dual> duals() {
    Map<Integer, WarmStart.Dual> duals = new HashMap<>();
    for (int i = 0; i < problem.terms().size(); i++) {
      DualVariable own = dualVariables.get(i);
      Tensor y = state != null ? state.pair().terms.get(i).y : own != null ? own.y() : null;
      if (y != null) {
        duals.put(i, new WarmStart.Dual(Blocks.map(y, Dense::toHost), isJoined(i)));
      }
    }
    return duals;
  }

  /**
   * A point counts as feasible within a set's slack, so its objective can be a little below the
   * optimum, and below a valid bound. If the bound exceeds the objective by no more than the slack
   * explains, this returns {@code objective − excess}, so that the gap shows the excess. A larger
   * excess is a fault, which is left for the driver to catch.
   */
  private OptionalDouble reflectedBelow(double objective, OptionalDouble bound, double allowance) {
    double excess = bound.orElse(objective) - objective;
    return excess > 0
            && !problem.every(Trait.FINITE)
            && excess <= allowance / Rounding.EPSILON * doubleSite.slack()
        ? OptionalDouble.of(objective - excess)
        : bound;
  }

  /**
   * Returns the least denominator of the relative gap. It rests on {@code f32} rounding only if the
   * solve cannot continue in {@code f64}, and the whole objective is smaller than that rounding.
   */
  private double gapFloor(double objective, double allowance) {
    double ofMethod = inMethodPrecision(allowance);
    return scales.floor(isLastPrecision && Math.abs(objective) <= ofMethod ? ofMethod : allowance);
  }

  private double inMethodPrecision(double allowance) {
    return allowance * (methodEpsilon / Rounding.EPSILON);
  }

  private boolean isJoined(int index) {
    DualVariable dual = dualVariables.get(index);
    return index == proxTerm || (dual != null && dual.joined());
  }

  private State state() {
    if (state == null) {
      List<DualPoint> terms = new ArrayList<>();
      for (int i = 0; i < problem.terms().size(); i++) {
        terms.add(new DualPoint(problem.term(i), isJoined(i), doubleSite));
      }
      PrimalDualPair pair =
          new PrimalDualPair(terms, dualVariables, proxTerm, problem.space(), doubleSite);
      state =
          new State(
              pair,
              new LowerBound(problem, pair, mu.get()),
              new Lazy<>(() -> new ErrorEstimate(problem, pair, doubleSite, scales.tolerance())));
    }
    return state;
  }
}
