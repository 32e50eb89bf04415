package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a problem at the point {@code x} of a check, each with a dual point {@code yᵢ}, and
 * the dual residual {@code r = Σ Kᵢᵀyᵢ}. The pair is optimal if {@code r = 0} and each {@code yᵢ}
 * is a subgradient of {@code fᵢ} at {@code Kᵢx}.
 *
 * <p>A dual point is the method's {@link DualVariable} if it has one for the term, and otherwise
 * the gradient. The exception is the <em>prox term</em> {@code g}, which the method handles by a
 * prox alone. It comes last, and takes a subgradient that nearly cancels the others.
 */
final class PrimalDualPair {
  static final int NO_TERM = -1;

  /** In the order of the problem's terms. */
  final List<DualPoint> terms;

  /** The dual residual {@code Σ Kᵢᵀyᵢ}. */
  final Tensor r;

  private final Map<Integer, DualVariable> dualVariables;
  private final List<DualPoint> attachedTerms = new ArrayList<>();
  private final int proxIndex;
  private final Tensor scratch;
  private final Temporary widened = new Temporary();

  /**
   * A method's dual variable {@code factor·y} for one term.
   *
   * @param joined whether it belongs to {@code f∘K}, and not to {@code f}
   */
  record DualVariable(boolean joined, Tensor y, double factor) {}

  PrimalDualPair(
      List<DualPoint> terms,
      Map<Integer, DualVariable> dualVariables,
      int proxIndex,
      Space space,
      Site doubleSite) {
    this.terms = terms;
    this.dualVariables = dualVariables;
    this.proxIndex = proxIndex;
    this.r = doubleSite.zeros(space);
    this.scratch = doubleSite.zeros(space);
    for (int i = 0; i < terms.size(); i++) {
      if (dualVariables.containsKey(i)) {
        attachedTerms.add(terms.get(i));
      }
    }
  }

  /** Returns the iterate itself if it is in {@code f64}, and otherwise a copy that is. */
  Tensor inDoublePrecision(Tensor iterate) {
    if (iterate.precision() == Precision.F64) {
      return iterate;
    }
    Tensor x = widened.like(r);
    x.assign(iterate);
    return x;
  }

  /** Evaluates every term but the prox term at {@code x}, and sets {@code r} to their sum. */
  void moveTo(Tensor x, double primalScale, ProblemScales scales, double methodEpsilon) {
    r.fill(0);
    for (int i = 0; i < terms.size(); i++) {
      if (i == proxIndex) {
        continue;
      }
      DualPoint term = terms.get(i);
      DualVariable dual = dualVariables.get(i);
      term.moveTo(x, scratch);
      if (dual == null) {
        term.takeGradient();
      } else {
        term.takeDualVariable(dual, primalScale, scales, methodEpsilon);
      }
      // r += Kᵀy
      r.combine(1, r, 1, term.kTy(scratch));
    }
  }

  /**
   * Completes the pair with the prox term's subgradient at {@code z = prox_tg(x − t·r)}. The dual
   * residual then becomes the gradient mapping {@code (x − z)/t}.
   *
   * @return {@code ‖x − z‖}, relative to the size of the two
   */
  double addProxTerm(Tensor x, double t, double primalScale) {
    DualPoint g = terms.get(proxIndex);
    g.moveTo(x, scratch);
    double residual = g.takeSubgradientOpposite(r, t, primalScale);
    r.combine(1, r, 1, g.y);
    return residual;
  }

  /** Finds the prox term's subgradient again, with another step. */
  void redoProxTerm(double t) {
    DualPoint g = terms.get(proxIndex);
    r.combine(1, r, -1, g.y);
    g.takeSubgradientOpposite(r, t, 0);
    r.combine(1, r, 1, g.y);
  }

  @Nullable DualPoint proxTerm() {
    return proxIndex == NO_TERM ? null : terms.get(proxIndex);
  }

  /** Returns the terms for which the method has a dual variable. */
  List<DualPoint> attachedTerms() {
    return attachedTerms;
  }

  /** Returns whether {@code x} is outside the domain of some term. */
  boolean isInfeasible() {
    return terms.stream().anyMatch(term -> term.isInfeasible);
  }

  /** Returns {@code Σ fᵢ(Kᵢx)}. */
  double objective() {
    return sum(term -> term.value);
  }

  /** Returns the rounding allowance of the objective. */
  double objectiveError() {
    return sum(term -> term.valueError);
  }

  /** Adds up a number over the terms. */
  double sum(ToDoubleFunction<DualPoint> summand) {
    double sum = 0;
    for (DualPoint term : terms) {
      sum += summand.applyAsDouble(term);
    }
    return sum;
  }
}
