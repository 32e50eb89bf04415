package org.fenchel.solver.internal.certificate;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.WarmStart;

/**
 * The scales that are fixed for a whole solve. They are taken at the origin, so they do not depend
 * on the start. If every gradient is 0 at the origin, they are taken at the start, projected onto
 * the unit ball.
 *
 * @param gradient the largest {@code ‖∇(fᵢ∘Kᵢ)(0)‖} of the smooth terms
 * @param length {@code Σ|fᵢ(0)|/gradient}, a typical distance to a minimiser, or 0 if unknown
 * @param leastFloor a floor for the gap where the origin is a minimiser with the value 0. Rounding
 *     shrinks with the point there, so it would never end the solve
 * @param farStartFactor multiplies the floor. It is below 1 for a start far beyond the data, where
 *     the rounding is huge and must not end the solve
 */
public record ProblemScales(
    double gradient, double length, double leastFloor, double farStartFactor, double tolerance) {
  /** The least floor, as a fraction of the objective near the start. */
  private static final double LEAST_FLOOR_FRACTION = 1e-12;

  /** A start over this many lengths from the origin is far. */
  private static final double FAR = 1e6;

  /** A gap of this many allowances is as small as rounding lets it be. */
  private static final double ALLOWANCES = 3;

  /** Every objective has about this relative rounding, so a finer tolerance stalls the solve. */
  private static final double FINEST_TOLERANCE = 1e-13;

  /**
   * The terms at one point.
   *
   * @param values the sum of their absolute values
   * @param gradient the largest norm of their gradients
   * @param isMinimumOfEach whether the point is feasible, and minimises every term with the value 0
   */
  private record Sizes(
      double values, double gradient, boolean isFeasible, boolean isMinimumOfEach) {}

  /** Returns the scales of a solve that needs no residuals. */
  public static ProblemScales of(double tolerance) {
    return new ProblemScales(0, 0, 0, 1, tolerance);
  }

  public static ProblemScales of(CompositeProblem problem, Site doubleSite, double tolerance) {
    Sizes origin = at(problem, doubleSite, Optional.empty());
    double gradient = origin.gradient;
    double floor = 0;
    if (problem.start().isPresent() && gradient == 0) {
      WarmStart start = problem.start().get();
      Tensor near = start.point().copy(Precision.F64);
      near.scale(1 / Math.max(1, near.norm2()), near);
      Sizes first = at(problem, doubleSite, Optional.of(near));
      if (first.values == 0 && first.gradient == 0) {
        first = at(problem, doubleSite, Optional.of(start.point()));
      }
      floor = origin.isMinimumOfEach ? LEAST_FLOOR_FRACTION * first.values : 0;
      gradient = Math.max(first.gradient, start.gradientScale());
    }
    double length = gradient > 0 ? origin.values / gradient : 0;
    double distance =
        origin.isFeasible ? problem.start().map(start -> start.point().norm2()).orElse(0.0) : 0;
    double farStartFactor = Math.min(1, FAR * Math.max(1, length) / distance);
    return new ProblemScales(gradient, length, floor, farStartFactor, tolerance);
  }

  /**
   * Returns the least denominator of the relative gap, {@code 3·allowance/tolerance}. With it, a
   * solve converges once the absolute gap is three rounding allowances, and no sooner.
   */
  public double floor(double allowance) {
    double floor = ALLOWANCES * farStartFactor * allowance / Math.max(tolerance, FINEST_TOLERANCE);
    return Math.max(leastFloor, Double.isFinite(floor) ? floor : 0);
  }

  /** Returns the length, or 1 if that is more. */
  double lengthOrOne() {
    return Math.max(1, length);
  }

  private static Sizes at(CompositeProblem problem, Site site, Optional<Tensor> point) {
    Tensor x = point.map(site::place).orElseGet(() -> site.zeros(problem.space()));
    Tensor slope = site.zerosLike(x);
    double values = 0;
    double gradient = 0;
    boolean isFeasible = true;
    boolean isMinimumOfEach = true;
    for (int index : problem.where(term -> !term.function().has(Trait.INDICATOR))) {
      Term term = problem.term(index);
      Deadline.poll(term.operator().entries() + 8 * term.operator().output().size());
      Oracle f = term.whole().placedIn(site);
      double value = term.isSmooth() ? f.gradient(x, slope) : f.value(x);
      double norm = term.isSmooth() ? slope.norm2() : 0;
      if (Double.isFinite(value + norm)) {
        values += Math.abs(value);
        gradient = Math.max(gradient, norm);
      }
      isFeasible &= Double.isFinite(value);
      isMinimumOfEach &= value == 0 && norm == 0 && (term.isSmooth() || f.has(Trait.NON_NEGATIVE));
    }
    for (int index : problem.where(term -> term.function().has(Trait.INDICATOR))) {
      Term term = problem.term(index);
      isFeasible =
          isFeasible
              && point.isEmpty()
              && term.function().placedIn(site).value(site.zeros(term.operator().output())) == 0;
    }
    return new Sizes(values, gradient, isFeasible, isFeasible && isMinimumOfEach);
  }
}
