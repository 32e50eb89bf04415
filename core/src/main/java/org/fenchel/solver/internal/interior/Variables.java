package org.fenchel.solver.internal.interior;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/**
 * An iterate of an interior-point method, or a direction.
 *
 * @param x the primal variables
 * @param y the multipliers of the equalities
 * @param s the slacks of the inequalities, which stay positive
 * @param z their multipliers, which stay positive too
 */
public record Variables(Dense x, Dense y, Dense s, Dense z) {
  public static Variables zeros(Site site, int variables, int equalities, int inequalities) {
    return new Variables(
        site.zeros(variables),
        site.zeros(equalities),
        site.zeros(inequalities),
        site.zeros(inequalities));
  }

  Variables zerosLike(Site site) {
    return zeros(site, x.length(), y.length(), s.length());
  }

  /** Returns the mean of {@code s∘z}. */
  double mu() {
    return s.dot(z) / Math.max(1, s.length());
  }

  void assign(Variables other) {
    x.assign(other.x);
    y.assign(other.y);
    s.assign(other.s);
    z.assign(other.z);
  }

  void move(double primalStep, double dualStep, Variables direction) {
    x.combine(1, x, primalStep, direction.x);
    s.combine(1, s, primalStep, direction.s);
    y.combine(1, y, dualStep, direction.y);
    z.combine(1, z, dualStep, direction.z);
  }
}
