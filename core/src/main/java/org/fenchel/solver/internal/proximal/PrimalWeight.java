package org.fenchel.solver.internal.proximal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.internal.Setup;

/**
 * Adapts the ratio of primal to dual steps to the ratio of the distances that the two variables
 * travel (Applegate and others, 2021), which makes a splitting method indifferent to units.
 *
 * <p>It changes at the ends of ever longer epochs, and finitely often, so the method's theorem
 * applies from the last change on.
 */
public final class PrimalWeight {
  private static final int FIRST_EPOCH = 10;
  private static final double GROWTH = 1.3;
  private static final long LAST_CHANGE = 50_000;
  private static final double LARGEST_CHANGE = 30;

  private final Tensor x;
  private final Tensor y;
  private final Displacement ofX;
  private final Displacement ofY;
  private final double unit;
  private double ratio;
  private double epoch = FIRST_EPOCH;
  private long steps;
  private long nextChange = FIRST_EPOCH;

  /**
   * Watches two variables, of which the second times {@code unit} is in the units of a gradient.
   */
  public PrimalWeight(Setup setup, Tensor x, Tensor y, double unit) {
    this(setup.site(), setup.balance(), x, y, unit);
  }

  /** The same from a given ratio. */
  public PrimalWeight(Site site, double ratio, Tensor x, Tensor y, double unit) {
    this.x = x;
    this.y = y;
    this.unit = unit;
    this.ofX = new Displacement(x, site);
    this.ofY = new Displacement(y, site);
    this.ratio = ratio;
  }

  /** Returns the length by which the point should move per unit of gradient. */
  public double ratio() {
    return ratio;
  }

  /** Returns how many more steps the ratio is sure to stay as it is. */
  public int stepsToChange() {
    return nextChange > LAST_CHANGE ? Integer.MAX_VALUE : (int) (nextChange - steps);
  }

  /** Counts a step, and returns whether the ratio has changed. */
  public boolean update() {
    return update(1);
  }

  /** Counts some steps at once. */
  public boolean update(int count) {
    steps += count;
    if (steps < nextChange || steps > LAST_CHANGE) {
      return false;
    }
    epoch *= GROWTH;
    nextChange = steps + (long) epoch;
    double primal = ofX.sinceLastAsked();
    double dual = unit * ofY.sinceLastAsked();
    if (primal == 0 && dual == 0) {
      // Neither moves by more than rounding. At the ratio of their norms, rounding affects both
      // equally.
      primal = x.norm2();
      dual = unit * y.norm2();
      if (!(primal > 0 && dual > 0)) {
        return false;
      }
    }
    if (!(primal + dual > 0)) {
      return false;
    }
    // Halfway on a logarithmic scale.
    double change = Math.sqrt(primal / dual / ratio);
    ratio *= Math.max(1 / LARGEST_CHANGE, Math.min(change, LARGEST_CHANGE));
    return true;
  }
}
