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
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Model;
import org.fenchel.solver.internal.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * Measures a point of a model: its objective, a lower bound, and the residual of {@code 0 ∈ Σ
 * Kᵢᵀ∂fᵢ(Kᵢx)}. It works in {@code f64} from the problem's own data, so rounding in the method
 * cannot make the bound untrue.
 *
 * <p>Each term needs a dual point. A smooth term has its gradient. The method attaches its dual
 * variables for others, and may leave one free, whose prox then finds what is missing. Residuals
 * use steps made of the sizes of the point and the gradients, so neither units nor the method's own
 * steps can make them look small.
 */
public final class Certificate {
  private static final int NONE = -1;

  /** A size that tends to zero is no scale, so it is held above this share of its largest. */
  private static final double LEAST_SHARE = 1e-6;

  /** The multipliers of constraints can be huge and cancel, so they raise a scale only so far. */
  private static final double MOST_LEVERAGE = 1e4;

  private final Model model;
  private final Site site;
  private final Site exact;
  private final Scales scales;
  private final boolean alwaysResidual;
  private final Map<Integer, Attachment> attachments = new HashMap<>();
  private final Lazy<Double> mu;
  private final Lazy<Boolean> hasWall;
  private final boolean hasAnchor;
  private int free = NONE;
  private @Nullable State state;
  private double largestSize;
  private double largestPull;
  private double firstValue = Double.NaN;

  private record Attachment(boolean joined, Tensor y, double factor) {}

  private record State(
      List<Witness> witnesses, LowerBound bound, Tensor excess, Tensor pull, Temporary point) {}

  /** Residuals cost a prox each, so unless they are always wanted they only stand in for a gap. */
  public Certificate(Model model, Site site, Scales scales, boolean alwaysResidual) {
    this.model = model;
    this.site = site;
    this.exact = site.exact();
    this.scales = scales;
    this.alwaysResidual = alwaysResidual;
    this.mu = new Lazy<>(() -> LowerBound.strongConvexity(model));
    this.hasWall = new Lazy<>(() -> !model.where(this::excludesOrigin).isEmpty());
    boolean nonNegative = model.every(Trait.NON_NEGATIVE);
    this.hasAnchor = !model.where(term -> LowerBound.isAnchor(term, nonNegative)).isEmpty();
  }

  private boolean excludesOrigin(Term term) {
    Oracle f = term.function();
    return f.has(Trait.GRADIENT)
        && (f.has(Trait.ON_HOST) || !f.has(Trait.FINITE))
        && !Double.isFinite(f.placedIn(exact).value(exact.zeros(term.operator().output())));
  }

  public Scales scales() {
    return scales;
  }

  public boolean alwaysHasResidual() {
    return alwaysResidual;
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

  /** Measures a smooth problem from the value and gradient that the method has already. */
  public Measurement measure(Tensor x, double value, double gradientNorm, boolean estimate) {
    if (hasAnchor && mu.get() == 0) {
      return measure(x);
    }
    double drop = gradientNorm * gradientNorm / (2 * mu.get());
    double bound = value - drop - scales.allowance(Math.abs(value) + drop, site.precision());
    double scale = awayFromWall(gradientScale(0, gradientNorm), x, value);
    return new Measurement(
        value,
        Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty(),
        scales.floor(),
        OptionalDouble.of(gradientNorm == 0 ? 0 : gradientNorm / scale),
        estimate || site.precision() == Precision.F32,
        Measurement.Detail.of(0, OptionalDouble.of(gradientNorm)));
  }

  public Measurement measure(Tensor x) {
    return measure(x, OptionalDouble.empty());
  }

  /** Measures a point. A non-convex term's fixed points depend on the step, so it can be given. */
  public Measurement measure(Tensor iterate, OptionalDouble step) {
    State now = state();
    Tensor x = iterate;
    if (iterate.precision() != Precision.F64) {
      x = now.point().like(now.excess());
      x.assign(iterate);
    }
    double norm = x.norm2();
    if (!Double.isFinite(norm)) {
      return Measurement.of(Double.NaN);
    }
    // A wild start must not pass for the size of the problem.
    largestSize = Math.max(largestSize, Math.min(norm, scales.length()));
    double size = Math.max(norm, LEAST_SHARE * largestSize);
    double scale = gradientScale(gather(now, x, size), now.excess().norm2());
    scale = awayFromWall(scale, x, gatheredValues(now));
    double residual;
    double violation = 0;
    if (free == NONE) {
      residual = scale == 0 ? 0 : now.excess().norm2() / scale;
    } else {
      Witness g = now.witnesses().get(free);
      g.moveTo(x);
      residual = g.oppose(now.excess(), step.orElse(Witness.step(size, scale)), size);
      violation = g.isInfeasible ? residual : 0;
      now.excess().combine(1, now.excess(), 1, g.y);
    }
    OptionalDouble bound = now.bound().improve(x, now.excess());
    boolean complete =
        alwaysResidual
            || attachments.isEmpty()
            || bound.isEmpty()
            || now.witnesses().stream().anyMatch(witness -> witness.isInfeasible);
    double objective = 0;
    for (int i = 0; i < now.witnesses().size(); i++) {
      Witness witness = now.witnesses().get(i);
      if (complete && attachments.containsKey(i)) {
        double mismatch = witness.mismatch(size, scales.gradient());
        residual = Math.max(residual, mismatch);
        violation = Math.max(violation, witness.isInfeasible ? mismatch : 0);
      }
      objective += witness.value;
    }
    if (model.any(Trait.SAMPLED)) {
      return Measurement.of(objective);
    }
    boolean proximal = free != NONE || !attachments.isEmpty();
    if (proximal && (bound.isEmpty() || violation > 0) && !model.any(Trait.NON_CONVEX)) {
      double unit = scales.value() > 0 ? scales.value() : scale * Math.min(size, 1);
      residual = Math.max(residual, slackness(now, x, objective, unit));
    }
    return new Measurement(
        objective,
        bound,
        scales.floor(),
        complete ? OptionalDouble.of(residual) : OptionalDouble.empty(),
        false,
        Measurement.Detail.of(violation, OptionalDouble.of(now.excess().norm2())));
  }

  /** Sums {@code Kᵀy} over all terms but the free one, and returns the largest dual variable's. */
  private double gather(State now, Tensor x, double size) {
    double ofPenalties = 0;
    double ofSets = 0;
    now.excess().fill(0);
    for (int i = 0; i < now.witnesses().size(); i++) {
      if (i == free) {
        continue;
      }
      Witness witness = now.witnesses().get(i);
      Attachment dual = attachments.get(i);
      witness.moveTo(x);
      if (dual == null) {
        witness.differentiate();
      } else {
        witness.adopt(dual.y(), dual.factor(), size, scales);
      }
      Tensor pull = witness.pull(now.pull());
      now.excess().combine(1, now.excess(), 1, pull);
      // With one term the pull itself vanishes at the optimum, but the dual variable does not.
      double strength = dual == null ? 0 : witness.y.norm2() * witness.k.normBound();
      if (witness.f.has(Trait.INDICATOR)) {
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
  private double awayFromWall(double scale, Tensor x, double value) {
    if (!hasWall.get()) {
      return scale;
    }
    firstValue = Double.isFinite(firstValue) ? firstValue : Math.abs(value);
    return Math.min(scale, Math.max(1, Math.max(firstValue, Math.abs(value))) / x.norm2());
  }

  private double gatheredValues(State now) {
    double sum = 0;
    for (int i = 0; i < now.witnesses().size(); i++) {
      Witness witness = now.witnesses().get(i);
      sum += i == free || witness.isInfeasible ? 0 : Math.abs(witness.value);
    }
    return sum;
  }

  /**
   * Returns what the relative gap would be if the excess vanished, and what the excess is worth at
   * {@code x}. It proves nothing, but far out, or beside a tiny weight, it shows errors in the
   * objective that the other residuals hide.
   */
  private static double slackness(State now, Tensor x, double objective, double unit) {
    double worth = now.excess().dot(x);
    double gap = objective - worth;
    for (Witness witness : now.witnesses()) {
      gap += witness.conjugate;
    }
    double share = (Math.abs(gap) + Math.abs(worth)) / Math.max(Math.abs(objective), unit);
    return Double.isFinite(share) ? share : 0;
  }

  private double gradientScale(double duals, double excess) {
    largestPull = Math.max(largestPull, Math.max(duals, excess));
    return scales.gradient() > 0
        ? Math.max(scales.gradient(), duals)
        : Math.max(duals, duals > 0 ? LEAST_SHARE * largestPull : largestPull);
  }

  private boolean isJoined(int index) {
    Attachment dual = attachments.get(index);
    return index == free || (dual != null && dual.joined());
  }

  private State state() {
    if (state == null) {
      List<Witness> witnesses = new ArrayList<>();
      for (int i = 0; i < model.terms().size(); i++) {
        witnesses.add(new Witness(isJoined(i) ? model.term(i).joined() : model.term(i), exact));
      }
      state =
          new State(
              witnesses,
              new LowerBound(model, witnesses, scales),
              exact.zeros(model.space()),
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
      Tensor y = state != null ? state.witnesses().get(i).y : own != null ? own.y() : null;
      if (y != null) {
        duals.put(i, new WarmStart.Dual(Blocks.map(y, Dense::toHost), isJoined(i)));
      }
    }
    return duals;
  }
}
