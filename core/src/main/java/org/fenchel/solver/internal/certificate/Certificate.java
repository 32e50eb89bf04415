package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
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

  private final Model model;
  private final Site site;
  private final Site exact;
  private final Scales scales;
  private final boolean alwaysResidual;
  private final Map<Integer, Attachment> attachments = new HashMap<>();
  private final Lazy<Double> mu;
  private final boolean hasAnchor;
  private int free = NONE;
  private @Nullable State state;
  private double largestSize;
  private double largestPull;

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
    boolean nonNegative = model.every(Trait.NON_NEGATIVE);
    this.hasAnchor = !model.where(term -> LowerBound.isAnchor(term, nonNegative)).isEmpty();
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
    double bound = value - gradientNorm * gradientNorm / (2 * mu.get());
    return new Measurement(
        value,
        mu.get() > 0 ? OptionalDouble.of(bound) : OptionalDouble.empty(),
        scales.floor(),
        OptionalDouble.of(gradientNorm == 0 ? 0 : gradientNorm / gradientScale(0, gradientNorm)),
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
    largestSize = Math.max(largestSize, norm);
    double size = Math.max(norm, LEAST_SHARE * largestSize);
    double scale = gradientScale(gather(now, x, size), now.excess().norm2());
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
    double largest = 0;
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
        witness.adopt(dual.y(), dual.factor(), size, scales.gradient());
      }
      Tensor pull = witness.pull(now.pull());
      now.excess().combine(1, now.excess(), 1, pull);
      // With one term the pull itself vanishes at the optimum, but the dual variable does not.
      largest = Math.max(largest, dual == null ? 0 : witness.y.norm2() * witness.k.normBound());
    }
    return largest;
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
              new LowerBound(model, witnesses),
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
