package org.fenchel.program.internal.interior;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/**
 * An iterate, or a direction.
 *
 * @param u the variables {@code v}, and the multipliers {@code y} of {@code Av = b}
 * @param s the slacks {@code Gv − h}
 * @param z their multipliers
 */
record Iterate(PrimalDualVector u, Dense s, Dense z) {
  static Iterate zeros(Site site, InequalityForm form) {
    return new Iterate(
        PrimalDualVector.zeros(site, form.c.length, form.b.length),
        site.zeros(form.h.length),
        site.zeros(form.h.length));
  }

  Dense v() {
    return u.columns();
  }

  Dense y() {
    return u.rows();
  }

  /** Returns the mean of {@code s∘z}. */
  double mu() {
    return s.dot(z) / Math.max(1, s.length());
  }

  void assign(Iterate other) {
    u.all().assign(other.u.all());
    s.assign(other.s);
    z.assign(other.z);
  }

  void move(double primalStep, double dualStep, Iterate direction) {
    v().combine(1, v(), primalStep, direction.v());
    s.combine(1, s, primalStep, direction.s);
    y().combine(1, y(), dualStep, direction.y());
    z.combine(1, z, dualStep, direction.z);
  }
}
