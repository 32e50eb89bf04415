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
 * The sizes that stay the same throughout a solve. They are taken at the origin, so a start, good
 * or wild, does not change them. The starting point, drawn into the unit ball, stands in where the
 * origin gives nothing.
 *
 * @param gradient the largest gradient of a smooth term
 * @param reach the distance over which that gradient would use up the objective, or 0
 * @param leastFloor a floor for the gap where the origin is a minimiser with the value 0. Rounding
 *     shrinks with the point there, so it would never end the solve
 * @param startDiscount below 1 for a start far beyond the data, whose rounding must not end a solve
 */
public record ProblemScales(
    double gradient, double reach, double leastFloor, double startDiscount, double tolerance) {
  private static final double SHARE_AT_START = 1e-12;

  /** A start this many times as far out as the data is wild. */
  private static final double WILD = 1e6;

  /** A gap of this many allowances is as small as rounding lets it be. */
  private static final double ALLOWANCES = 3;

  /** Every objective rounds at about this share, so a finer tolerance stalls the solve. */
  private static final double FINEST_TOLERANCE = 1e-13;

  /** The terms at one point: the sum of their magnitudes, and their largest gradient. */
  private record Sizes(
      double values, double gradient, boolean isFeasible, boolean isMinimumOfEach) {}

  /** Returns the scales of a solve that needs no residuals. */
  public static ProblemScales of(double tolerance) {
    return new ProblemScales(0, 0, 0, 1, tolerance);
  }

  public static ProblemScales of(CompositeProblem model, Site exact, double tolerance) {
    Sizes origin = at(model, exact, Optional.empty());
    double gradient = origin.gradient;
    double floor = 0;
    if (model.start().isPresent() && gradient == 0) {
      WarmStart start = model.start().get();
      Tensor near = start.point().copy(Precision.F64);
      near.scale(1 / Math.max(1, near.norm2()), near);
      Sizes first = at(model, exact, Optional.of(near));
      if (first.values == 0 && first.gradient == 0) {
        first = at(model, exact, Optional.of(start.point()));
      }
      floor = origin.isMinimumOfEach ? SHARE_AT_START * first.values : 0;
      gradient = Math.max(first.gradient, start.gradientScale());
    }
    double reach = gradient > 0 ? origin.values / gradient : 0;
    double distance =
        origin.isFeasible ? model.start().map(start -> start.point().norm2()).orElse(0.0) : 0;
    double startDiscount = Math.min(1, WILD * Math.max(1, reach) / distance);
    return new ProblemScales(gradient, reach, floor, startDiscount, tolerance);
  }

  /**
   * Returns the least denominator of the gap, for an objective with this rounding allowance. It
   * lets a solve end once the gap is all rounding, and no sooner.
   */
  public double floor(double allowance) {
    double floor = ALLOWANCES * startDiscount * allowance / Math.max(tolerance, FINEST_TOLERANCE);
    return Math.max(leastFloor, Double.isFinite(floor) ? floor : 0);
  }

  /** Returns the reach, or 1 if that is more. */
  double length() {
    return Math.max(1, reach);
  }

  private static Sizes at(CompositeProblem model, Site site, Optional<Tensor> point) {
    Tensor x = point.map(site::place).orElseGet(() -> site.zeros(model.space()));
    Tensor slope = site.zerosLike(x);
    double values = 0;
    double gradient = 0;
    boolean isFeasible = true;
    boolean isMinimumOfEach = true;
    for (int index : model.where(term -> !term.function().has(Trait.INDICATOR))) {
      Term term = model.term(index);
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
    for (int index : model.where(term -> term.function().has(Trait.INDICATOR))) {
      Term term = model.term(index);
      isFeasible =
          isFeasible
              && point.isEmpty()
              && term.function().placedIn(site).value(site.zeros(term.operator().output())) == 0;
    }
    return new Sizes(values, gradient, isFeasible, isFeasible && isMinimumOfEach);
  }
}
