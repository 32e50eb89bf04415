package org.fenchel.solver.internal.certificate;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.internal.Model;
import org.fenchel.solver.internal.WarmStart;

/**
 * The sizes that a problem's gap and residuals are relative to. They are taken at the origin, so
 * they scale with the data and a start, good or wild, does not change what convergence means. The
 * starting point, drawn into the unit ball, stands in where the origin gives nothing.
 *
 * @param floor the least denominator of the gap
 * @param gradient the largest gradient of a smooth term
 */
public record Scales(double floor, double gradient) {
  public static final Scales NONE = new Scales(0, 0);

  private static final double SHARE_AT_ORIGIN = 1e-9;
  private static final double SHARE_AT_START = 1e-12;

  /** The rounding errors that one value gathers, in units of the last place. */
  private static final double ROUNDINGS = 8;

  /** An error below this share of the floor is the rounding of the problem's own data. */
  private static final double UNAVOIDABLE = 1e-4;

  public static Scales of(Model model, Site exact) {
    Scales origin = at(model, exact, Optional.empty());
    double floor = SHARE_AT_ORIGIN * origin.floor;
    double gradient = origin.gradient;
    if (model.start().isPresent() && (floor == 0 || gradient == 0)) {
      WarmStart start = model.start().get();
      Tensor near = start.point().copy(Precision.F64);
      near.scale(1 / Math.max(1, near.norm2()), near);
      Scales first = at(model, exact, Optional.of(near));
      if (first.equals(NONE)) {
        first = at(model, exact, Optional.of(start.point()));
      }
      floor = floor > 0 ? floor : SHARE_AT_START * first.floor;
      gradient = gradient > 0 ? gradient : Math.max(first.gradient, start.gradientScale());
    }
    return new Scales(floor, gradient);
  }

  /**
   * Returns what to take off a bound that is a difference of numbers of this magnitude. Far from
   * the optimum, their rounding can exceed the optimum itself.
   */
  public double allowance(double magnitude, Precision precision) {
    return Math.max(0, ROUNDINGS * precision.epsilon() * magnitude - UNAVOIDABLE * floor);
  }

  /** Returns the size of the objective's terms that the floor was taken from. */
  double value() {
    return floor / SHARE_AT_ORIGIN;
  }

  /**
   * Returns the distance over which the gradient would use up the value, or 0 without a gradient.
   */
  double reach() {
    return gradient > 0 ? value() / gradient : 0;
  }

  /** Returns that distance, or 1 if that is more. */
  double length() {
    return Math.max(1, reach());
  }

  /** Returns the sum of the terms' magnitudes and their largest gradient, as far as finite. */
  private static Scales at(Model model, Site site, Optional<Tensor> point) {
    Tensor x = point.map(site::place).orElseGet(() -> site.zeros(model.space()));
    Tensor slope = site.zerosLike(x);
    double values = 0;
    double gradient = 0;
    for (int index : model.where(term -> !term.function().has(Trait.INDICATOR))) {
      Term term = model.term(index);
      Oracle f = term.whole().placedIn(site);
      double value = term.isSmooth() ? f.gradient(x, slope) : f.value(x);
      double norm = term.isSmooth() ? slope.norm2() : 0;
      if (Double.isFinite(value + norm)) {
        values += Math.abs(value);
        gradient = Math.max(gradient, norm);
      }
    }
    return new Scales(values, gradient);
  }
}
